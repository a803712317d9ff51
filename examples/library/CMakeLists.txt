# A project of your own that uses the library: the installed one, or one that it fetches and builds
# if you give -DSHIELDSYNTH_GIT_URL=...
cmake_minimum_required(VERSION 3.22)
project(make_shield LANGUAGES CXX)

if(SHIELDSYNTH_GIT_URL)
  include(FetchContent)
  set(SHIELDSYNTH_GIT_TAG main CACHE STRING "The commit, tag or branch to fetch")
  FetchContent_Declare(shieldsynth GIT_REPOSITORY ${SHIELDSYNTH_GIT_URL}
                       GIT_TAG ${SHIELDSYNTH_GIT_TAG})
  FetchContent_MakeAvailable(shieldsynth)
else()
  find_package(shieldsynth 1.0 REQUIRED)
endif()

add_executable(make_shield make_shield.cpp)
target_link_libraries(make_shield PRIVATE shieldsynth::shieldsynth)
