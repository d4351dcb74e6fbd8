# Highway for a cross-build, from the host's headers alone. Every arm64 processor has NEON, so there
# is nothing to choose at run time, and no need of the library that chooses.
find_path(HWY_HEADERS hwy/highway.h PATHS /usr/include REQUIRED)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/hwy-headers)
file(CREATE_LINK ${HWY_HEADERS}/hwy ${PROJECT_BINARY_DIR}/hwy-headers/hwy SYMBOLIC)
add_library(hwy::hwy INTERFACE IMPORTED)
target_include_directories(hwy::hwy INTERFACE ${PROJECT_BINARY_DIR}/hwy-headers)
target_compile_definitions(hwy::hwy INTERFACE HWY_COMPILE_ONLY_STATIC)
