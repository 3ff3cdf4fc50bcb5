# Uses an installed Culprit:     cmake -B build -DCMAKE_PREFIX_PATH=PREFIX
# or fetches and builds one:     cmake -B build -DCULPRIT_URL=GIT_URL
cmake_minimum_required(VERSION 3.25)
project(embedding LANGUAGES CXX)

if(CULPRIT_URL)
  include(FetchContent)
  FetchContent_Declare(culprit GIT_REPOSITORY ${CULPRIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(culprit)
else()
  find_package(culprit REQUIRED)
endif()

foreach(example wet_lawn outage)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE culprit::culprit)
endforeach()
