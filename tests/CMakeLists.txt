# One test program for each folder here, and one CTest entry for each program.
find_package(Catch2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp plain/*.cpp)
list(FILTER support_sources EXCLUDE REGEX /main.cpp$)
add_library(test_support STATIC ${support_sources})
add_library(test_main OBJECT support/main.cpp)
set_target_properties(test_main PROPERTIES UNITY_BUILD OFF)
target_link_libraries(test_main PUBLIC test_support)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC shieldsynth::library Catch2::Catch2)
set_source_files_properties(
  support/paths.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS
  "SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";PROGRAM=\"$<TARGET_FILE:shieldsynth>\"")
# It alone needs Catch2, which the plain solver as a program has not.
set_source_files_properties(support/benches.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The plain twins do the tests' heavy work. The cases themselves are quicker to run than to optimize.
set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)

# Each entry logs the cases that it skips, and `nothing_skipped` counts as skipped if any did.
set(skip_logs ${CMAKE_CURRENT_BINARY_DIR}/skipped)
function(shieldsynth_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED skip_logs
                                          ENVIRONMENT SHIELDSYNTH_SKIP_LOG=${skip_logs}/${name})
endfunction()
add_test(NAME clear_skips COMMAND sh -c [[rm -rf "$0" && mkdir "$0"]] ${skip_logs})
add_test(NAME nothing_skipped COMMAND sh -c [[! grep -r SKIPPED "$0" || exit 77]] ${skip_logs})
set_tests_properties(clear_skips PROPERTIES FIXTURES_SETUP skip_logs)
set_tests_properties(nothing_skipped PROPERTIES FIXTURES_CLEANUP skip_logs SKIP_RETURN_CODE 77)
file(WRITE ${PROJECT_BINARY_DIR}/CTestCustom.cmake
     "set(CTEST_CUSTOM_POST_TEST [[find \"${skip_logs}\" -type f -exec cat {} +]])\n")

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM folders support plain)
foreach(module IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${module}/*.cpp)
  if(sources)
    add_executable(test_${module} ${sources})
    target_compile_options(test_${module} PRIVATE -O0)
    target_link_libraries(test_${module} PRIVATE test_main)
    add_dependencies(test_${module} shieldsynth)
    shieldsynth_test(${module} test_${module} ~[wide])
  endif()
endforeach()
# Those cross-checks in which the plain solver has many letters to go through.
shieldsynth_test(wide test_coding [wide])
set_tests_properties(coding emit PROPERTIES COST 100)  # The longest start first.

if(with_python)
  shieldsynth_test(
    python ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python
    SHIELDSYNTH=$<TARGET_FILE:shieldsynth> ${Python_EXECUTABLE} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/python/run.py)
else()
  shieldsynth_test(python sh -c
                   [[echo 'SKIPPED "python": this build has no package' >"$SHIELDSYNTH_SKIP_LOG" && exit 77]])
  set_tests_properties(python PROPERTIES SKIP_RETURN_CODE 77)
endif()

add_executable(plain_solver ${PROJECT_SOURCE_DIR}/bench/plain_solver.cpp)
target_link_libraries(plain_solver PRIVATE test_support)

# Built here too, so that the compilers' warnings and the linter see it.
add_executable(example_library ../examples/library/make_shield.cpp)
target_link_libraries(example_library PRIVATE shieldsynth::shieldsynth)
shieldsynth_warnings(example_library)

add_executable(library_user compat/release_1_0/programs/library_user.cpp)
target_link_libraries(library_user PRIVATE shieldsynth::shieldsynth)
add_dependencies(test_compat library_user)

# Built by scripts/fuzz. Elsewhere its driver is only compiled, so that the linter sees it.
if(SHIELDSYNTH_FUZZER)
  add_executable(fuzzer fuzz/driver/main.cpp fuzz/targets.cpp support/scratch.cpp support/paths.cpp
                        support/specs.cpp)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzzer PRIVATE shieldsynth::library)
else()
  add_library(fuzzer OBJECT fuzz/driver/main.cpp)
endif()
target_include_directories(fuzzer PRIVATE .)
