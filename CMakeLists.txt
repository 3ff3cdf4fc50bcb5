cmake_minimum_required(VERSION 3.25)
project(culprit VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Finds what must be wrong for the observations to be true")

option(CULPRIT_PROGRAM "Build and install the program, and not only the library" ${PROJECT_IS_TOP_LEVEL})
option(CULPRIT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CULPRIT_MIMALLOC "Link the program with mimalloc" OFF)
option(CULPRIT_FUZZERS "Link the fuzz targets with libFuzzer" OFF)
option(CULPRIT_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/dependencies.cmake)
find_package(nlohmann_json 3.11 REQUIRED)
include(cmake/layers.cmake)

add_subdirectory(prolog)
add_subdirectory(chr)
add_subdirectory(pfc)
add_subdirectory(abduction)
add_subdirectory(apps)

if(CULPRIT_PROGRAM)
  add_subdirectory(packaging)
endif()
if(CULPRIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
