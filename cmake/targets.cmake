# Optimising these fully takes more time than it saves.
set(VECGAME_COLD_LEVEL -O1 CACHE STRING "How far to optimise the layers that have no hot loops")

# The settings that every target of ours shares.
function(vecgame_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # Contraction into fused multiply-adds depends on the processor, and results must not.
  target_compile_options(${target} PRIVATE
    -ffp-contract=off -fno-math-errno
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
    -Wno-missing-field-initializers
    $<$<BOOL:${VECGAME_WERROR}>:-Werror>)
endfunction()

# Every .cpp file at or below `folder`. Highway includes a *_simd.cpp file once for each
# instruction set, so those stay out of unity builds.
function(vecgame_sources out folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(dispatched ${sources})
  list(FILTER dispatched INCLUDE REGEX "_simd\\.cpp$")
  if(dispatched)
    set_source_files_properties(${dispatched} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
  set(${out} ${sources} PARENT_SCOPE)
endfunction()

# The static library vecgame::<name>, from the sources of the current folder.
function(vecgame_layer name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  vecgame_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(vecgame_${name} STATIC ${sources})
  add_library(vecgame::${name} ALIAS vecgame_${name})
  vecgame_configure(vecgame_${name})
  set_target_properties(vecgame_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(vecgame_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  if(name MATCHES "^(app|cli|report|study)$")
    target_compile_options(vecgame_${name} PRIVATE $<$<CONFIG:Release>:${VECGAME_COLD_LEVEL}>)
  endif()
  target_link_libraries(vecgame_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()
