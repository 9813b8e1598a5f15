find_package(PkgConfig REQUIRED)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
# These are loaded when first needed (see common/library.h), so only their headers are used here.
pkg_check_modules(ON_DEMAND REQUIRED libzip sdl2 libedit)

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS common/*.c cli/*.c sdl/*.c)
add_executable(jumpblock_program ${program_sources})
set_target_properties(jumpblock_program PROPERTIES OUTPUT_NAME jumpblock RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(jumpblock_program PRIVATE _DEFAULT_SOURCE _DARWIN_C_SOURCE _XOPEN_SOURCE=700)
target_include_directories(jumpblock_program PRIVATE .)
target_include_directories(jumpblock_program SYSTEM PRIVATE ${ON_DEMAND_INCLUDE_DIRS})
target_link_libraries(jumpblock_program PRIVATE jumpblock PkgConfig::PNG PkgConfig::ZLIB PkgConfig::CJSON ${CMAKE_DL_LIBS})
