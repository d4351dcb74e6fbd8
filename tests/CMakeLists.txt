find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

vecgame_sources(support ${CMAKE_CURRENT_SOURCE_DIR}/support)
add_library(test_support STATIC ${support})
vecgame_configure(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE VECGAME_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC GTest::gtest GTest::gmock)

# The program <layer>_tests, from the folder of that name.
function(vecgame_tests layer)
  vecgame_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${layer})
  if(NOT sources)
    return()
  endif()
  add_executable(${layer}_tests ${sources})
  vecgame_configure(${layer}_tests)
  # Optimising the tests themselves costs more time to compile than it saves to run.
  target_compile_options(${layer}_tests PRIVATE -O0)
  target_link_libraries(${layer}_tests PRIVATE test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${layer}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

vecgame_tests(base vecgame::base)
vecgame_tests(game vecgame::game nlohmann_json::nlohmann_json hwy::hwy rapidcheck)
vecgame_tests(world vecgame::world vecgame::base)
vecgame_tests(planner vecgame::reference hwy::hwy)
vecgame_tests(pilot vecgame::pilot vecgame::base)
vecgame_tests(race vecgame::app vecgame::reference hwy::hwy)
vecgame_tests(study vecgame::app)
vecgame_tests(io vecgame::app vecgame::reference ZLIB::ZLIB)
