cmake_minimum_required(VERSION 3.22)
project(
  shieldsynth
  VERSION 1.0.0
  DESCRIPTION "Builds run-time shields from safety rules"
  LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
endif()
option(SHIELDSYNTH_WERROR "Treat warnings in src/ as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_package(Threads REQUIRED)

include(cmake/Libraries.cmake)
include(cmake/Modules.cmake)
include(cmake/Python.cmake)

# The modules, lowest first. Each sees the headers of those it USES and of theirs, and no others.
shieldsynth_module(base LINKS fmt::fmt tsl::robin_map Threads::Threads shieldsynth::utf8proc)
shieldsynth_module(signals USES base)
shieldsynth_module(diagrams USES base)
shieldsynth_module(hdl USES base)
shieldsynth_module(automata USES signals diagrams)
shieldsynth_module(ir USES diagrams)
shieldsynth_module(circuit USES ir signals)
shieldsynth_module(bdd USES circuit LINKS shieldsynth::bdd)
shieldsynth_module(correct USES circuit)
shieldsynth_module(spec USES ir signals hdl LINKS nlohmann_json::nlohmann_json
                   shieldsynth::GeographicLib shieldsynth::pugixml)
shieldsynth_module(translate USES spec automata)
shieldsynth_module(observe USES translate circuit)
shieldsynth_module(symbolic USES observe bdd)
shieldsynth_module(monitor USES automata)
shieldsynth_module(solve USES monitor)
shieldsynth_module(trace USES circuit)
shieldsynth_module(coding USES observe solve)
shieldsynth_module(synth USES coding)
shieldsynth_module(check USES observe trace)
shieldsynth_module(explain USES synth trace)
shieldsynth_module(emit USES synth check explain)
shieldsynth_module(job USES emit)
shieldsynth_module(batch USES job)
shieldsynth_module(api USES job)
shieldsynth_library()

file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(shieldsynth ${program_sources})
target_link_libraries(shieldsynth PRIVATE shieldsynth::library CLI11::CLI11)
shieldsynth_warnings(shieldsynth)

if(with_python)
  add_subdirectory(python)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
