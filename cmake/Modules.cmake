# How a module is built, and how the modules become one library.

function(shieldsynth_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                           -Wno-sign-conversion -Wno-missing-field-initializers)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # These compilers raise both inside their own std::string when they optimize.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
  if(SHIELDSYNTH_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Makes each file of src/NAME/templates available as `#include "templates/FILE.inc"`, a raw string.
function(shieldsynth_embed name)
  file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/templates/*.*)
  foreach(template IN LISTS templates)
    get_filename_component(file ${template} NAME)
    file(READ ${template} text)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${name}/templates/${file}.inc
         CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${template})
  endforeach()
  if(templates)
    target_include_directories(shieldsynth_${name} PRIVATE ${PROJECT_BINARY_DIR}/embedded/${name})
  endif()
endfunction()

# A module's include path holds a link to its own headers alone, so an include that goes against
# the order of the modules does not compile.
function(shieldsynth_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LINKS")
  set(view ${PROJECT_BINARY_DIR}/modules/${name})
  file(MAKE_DIRECTORY ${view}/shieldsynth)
  set(headers shieldsynth/${name})
  if(name STREQUAL api)
    set(headers shieldsynth/shieldsynth.hpp)
  endif()
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include/${headers} ${view}/${headers} SYMBOLIC)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  list(TRANSFORM arg_USES PREPEND shieldsynth_)
  if(NOT sources)
    add_library(shieldsynth_${name} INTERFACE)
    target_link_libraries(shieldsynth_${name} INTERFACE ${arg_USES} ${arg_LINKS})
    target_include_directories(shieldsynth_${name} INTERFACE ${view})
    return()
  endif()

  add_library(shieldsynth_${name} OBJECT ${sources})
  target_include_directories(shieldsynth_${name} PUBLIC ${view})
  target_link_libraries(shieldsynth_${name} PUBLIC ${arg_USES} ${arg_LINKS})
  target_compile_definitions(shieldsynth_${name} PRIVATE SHIELDSYNTH_VERSION="${PROJECT_VERSION}")
  shieldsynth_warnings(shieldsynth_${name})
  shieldsynth_embed(${name})
  set_property(GLOBAL APPEND PROPERTY SHIELDSYNTH_OBJECTS $<TARGET_OBJECTS:shieldsynth_${name}>)
endfunction()

function(shieldsynth_library)
  get_property(objects GLOBAL PROPERTY SHIELDSYNTH_OBJECTS)
  add_library(shieldsynth_library STATIC ${objects})
  add_library(shieldsynth::library ALIAS shieldsynth_library)
  add_library(shieldsynth::shieldsynth ALIAS shieldsynth_library)
  set_target_properties(shieldsynth_library PROPERTIES OUTPUT_NAME shieldsynth
                                                       EXPORT_NAME shieldsynth)
  target_compile_features(shieldsynth_library PUBLIC cxx_std_20)
  target_include_directories(shieldsynth_library
                             PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  # The last two are only headers, and the installed header needs neither.
  target_link_libraries(
    shieldsynth_library PUBLIC fmt::fmt Threads::Threads $<BUILD_INTERFACE:tsl::robin_map>
                               $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  target_link_libraries(shieldsynth_library PUBLIC shieldsynth::cadical)
  target_link_libraries(shieldsynth_library PUBLIC shieldsynth::GeographicLib shieldsynth::pugixml
                                                   shieldsynth::utf8proc shieldsynth::bdd ${CMAKE_DL_LIBS})
endfunction()
