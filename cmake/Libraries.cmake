# The libraries for which not every system has a CMake package. This file is installed too, since
# whoever links the static library must link them.

# Gives the target shieldsynth::NAME.
function(shieldsynth_find_library name header debian_package)
  if(TARGET shieldsynth::${name})
    return()
  endif()
  find_path(SHIELDSYNTH_${name}_INCLUDE_DIR ${header})
  find_library(SHIELDSYNTH_${name}_LIBRARY ${name})
  if(NOT SHIELDSYNTH_${name}_INCLUDE_DIR OR NOT SHIELDSYNTH_${name}_LIBRARY)
    message(FATAL_ERROR "shieldsynth needs ${name}, which Debian has as ${debian_package}")
  endif()
  add_library(shieldsynth::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(
    shieldsynth::${name} PROPERTIES IMPORTED_LOCATION ${SHIELDSYNTH_${name}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${SHIELDSYNTH_${name}_INCLUDE_DIR})
endfunction()

shieldsynth_find_library(bdd bdd.h libbdd-dev)  # It must be the shared one.
shieldsynth_find_library(cadical cadical.hpp libcadical-dev)
shieldsynth_find_library(GeographicLib GeographicLib/Geodesic.hpp libgeographiclib-dev)
shieldsynth_find_library(pugixml pugixml.hpp libpugixml-dev)
shieldsynth_find_library(utf8proc utf8proc.h libutf8proc-dev)
