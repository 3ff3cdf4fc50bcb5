# Uses an installed Culprit:     cmake -B build -DCMAKE_PREFIX_PATH=PREFIX
# or fetches and builds one:     cmake -B build -DCULPRIT_URL=GIT_URL
cmake_minimum_required(VERSION 3.25)
project(wet_lawn LANGUAGES CXX)

if(CULPRIT_URL)
  include(FetchContent)
  FetchContent_Declare(culprit GIT_REPOSITORY ${CULPRIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(culprit)
else()
  find_package(culprit REQUIRED)
endif()

add_executable(wet_lawn wet_lawn.cpp)
target_link_libraries(wet_lawn PRIVATE culprit::culprit)
