find_package(PkgConfig REQUIRED)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
# These are loaded when first needed (see common/library.h), so only their headers are used here.
pkg_check_modules(ON_DEMAND REQUIRED libzip sdl2 libedit yaml-0.1)

# All but main and the web page, apart so that tests can link it.
file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS common/*.c sdl/*.c cli/*.c)
list(FILTER host_sources EXCLUDE REGEX "/cli/(main|web)\\.c$")
add_library(host STATIC ${host_sources})
target_compile_definitions(host PUBLIC _DEFAULT_SOURCE _DARWIN_C_SOURCE _XOPEN_SOURCE=700)
target_include_directories(host PUBLIC .)
target_include_directories(host SYSTEM PUBLIC ${ON_DEMAND_INCLUDE_DIRS})
target_link_libraries(host PUBLIC jumpblock PkgConfig::PNG PkgConfig::ZLIB PkgConfig::CJSON ${CMAKE_DL_LIBS})
if(JUMPBLOCK_FUZZ)
  target_compile_options(host PRIVATE -fsanitize=fuzzer-no-link)
  return()
endif()

add_executable(jumpblock_program cli/main.c cli/web.c)
set_target_properties(jumpblock_program PROPERTIES OUTPUT_NAME jumpblock RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(jumpblock_program PRIVATE host)

add_subdirectory(web)
target_link_libraries(jumpblock_program PRIVATE jumpblock_web_files)
add_subdirectory(libretro)
