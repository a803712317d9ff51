# Whether the Python package is built: where it is asked for, and else beside the tests if pybind11
# is found. The build type None, which the linters and sanitizers use, has to ask.
set(SHIELDSYNTH_PYTHON AUTO CACHE STRING "Build the Python package: ON, OFF or AUTO")

if(SHIELDSYNTH_PYTHON STREQUAL AUTO)
  if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING AND NOT CMAKE_BUILD_TYPE STREQUAL None)
    find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
    if(Python_FOUND)
      find_package(pybind11 2.10 CONFIG QUIET)
    endif()
  endif()
  set(with_python ${pybind11_FOUND})
elseif(SHIELDSYNTH_PYTHON)
  find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 2.10 CONFIG REQUIRED)
  set(with_python ON)
else()
  set(with_python OFF)
endif()

if(with_python)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  # Without this, g++ inlines no function that another shared object could replace.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
endif()
