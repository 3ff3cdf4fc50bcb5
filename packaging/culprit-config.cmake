# For find_package(culprit). It defines the target culprit::culprit.
if(NOT TARGET culprit::culprit)
  include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/culprit-targets.cmake)
endif()
