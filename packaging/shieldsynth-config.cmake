# Gives find_package(shieldsynth) the target shieldsynth::shieldsynth.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/shieldsynth-targets.cmake)
