# The Python package, whole, in python/shieldsynth of the build folder.
pybind11_add_module(shieldsynth_python MODULE NO_EXTRAS binding.cpp)
set(package ${CMAKE_CURRENT_BINARY_DIR}/shieldsynth)
set_target_properties(shieldsynth_python PROPERTIES OUTPUT_NAME _core
                                                    LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
target_link_libraries(shieldsynth_python PRIVATE shieldsynth::shieldsynth)
# The binding does no work worth the time that pybind11 takes to optimize.
target_compile_options(shieldsynth_python PRIVATE -O0)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Another extension may hold its own copy of a static library.
  target_link_options(shieldsynth_python PRIVATE
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
shieldsynth_warnings(shieldsynth_python)

file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/shieldsynth shieldsynth/*.py)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/shieldsynth/${file} ${package}/${file} SYMBOLIC)
endforeach()
