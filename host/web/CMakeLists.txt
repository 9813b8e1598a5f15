# The core as WebAssembly, and the page around it, as data inside the program.
option(JUMPBLOCK_WEB "Build the WebAssembly core that `jumpblock web` needs" ON)
set(JUMPBLOCK_WASM_FLAGS "" CACHE STRING "More flags for the WebAssembly compiler, such as --sysroot=DIR")

if(POLICY CMP0116)
  cmake_policy(SET CMP0116 NEW)
endif()

set(wasm ${CMAKE_CURRENT_BINARY_DIR}/jumpblock.wasm)
separate_arguments(target_flags NATIVE_COMMAND "--target=wasm32-wasi ${JUMPBLOCK_WASM_FLAGS}")
set(link_flags -mexec-model=reactor -Wl,--strip-all,--compress-relocations,--stack-first,-z,stack-size=1048576)

# Sets `result` to why the core cannot be built, or to nothing.
function(find_wasm_toolchain result)
  find_program(JUMPBLOCK_WASM_COMPILER clang DOC "A clang that can build for wasm32-wasi")
  set(status 1)
  if(JUMPBLOCK_WASM_COMPILER)
    set(probe ${CMAKE_CURRENT_BINARY_DIR}/probe)
    file(WRITE ${probe}.c "#include <stdlib.h>\nvoid *probe(void) { return malloc(1); }\n")
    execute_process(COMMAND ${JUMPBLOCK_WASM_COMPILER} ${target_flags} ${link_flags} ${probe}.c -o ${probe}.wasm
                    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  endif()
  if(CMAKE_VERSION VERSION_LESS 3.20)
    set(${result} "it needs CMake 3.20 or later" PARENT_SCOPE)
  elseif(NOT status EQUAL 0)
    set(${result} "it needs clang, lld, wasi-libc and libclang-rt-dev-wasm32 (as Debian names them)" PARENT_SCOPE)
  endif()
endfunction()

# What runs for every instruction, pixel or sample is built for speed, and the rest for size.
function(compile_to_wasm source object)
  set(optimisation -Oz)
  if(source MATCHES "^src/(z80|chips|guest|machines)/")
    set(optimisation -O2)
  endif()
  get_filename_component(folder ${object} DIRECTORY)
  file(MAKE_DIRECTORY ${folder})
  get_directory_property(common_flags COMPILE_OPTIONS)
  list(FILTER common_flags INCLUDE REGEX "^-(W|ffp-)")
  add_custom_command(OUTPUT ${object} DEPENDS ${PROJECT_SOURCE_DIR}/${source} DEPFILE ${object}.d
                     COMMAND ${CMAKE_C_COMPILER_LAUNCHER} ${JUMPBLOCK_WASM_COMPILER} ${target_flags} ${common_flags}
                             -std=c11 ${optimisation} -mbulk-memory -msign-ext -mnontrapping-fptoint
                             -I${PROJECT_SOURCE_DIR}/include -I${PROJECT_SOURCE_DIR}/src -I${PROJECT_SOURCE_DIR}/host
                             -MD -MF ${object}.d
                             -c ${PROJECT_SOURCE_DIR}/${source} -o ${object}
                     COMMENT "Building ${source} as WebAssembly" VERBATIM)
endfunction()

# Those of the library's functions that JavaScript can call as they are. bridge.c exports the rest, and the linker
# drops all that they do not reach.
set(exports malloc free jb_destroy jb_model jb_model_name jb_model_by_name jb_reset jb_set jb_run jb_run_frame
            jb_stop_message jb_time jb_program_failed jb_sound jb_key jb_paste jb_cancel_typing jb_joystick
            jb_peek jb_poke jb_media_eject jb_media_mark_saved)

function(build_wasm)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src/*.c)
  foreach(source ${sources} host/common/key_places.c host/web/bridge.c)
    list(APPEND objects ${CMAKE_CURRENT_BINARY_DIR}/${source}.o)
    compile_to_wasm(${source} ${CMAKE_CURRENT_BINARY_DIR}/${source}.o)
  endforeach()
  list(TRANSFORM exports PREPEND -Wl,--export=)
  add_custom_command(OUTPUT ${wasm} DEPENDS ${objects}
                     COMMAND ${JUMPBLOCK_WASM_COMPILER} ${target_flags} ${link_flags} ${exports} ${objects} -o ${wasm}
                     COMMENT "Linking jumpblock.wasm" VERBATIM)
endfunction()

set(lack "")
if(JUMPBLOCK_WEB)
  find_wasm_toolchain(lack)
  if(lack)
    message(WARNING "`jumpblock web` will not work: ${lack}")
  endif()
else()
  set(lack "JUMPBLOCK_WEB was off")
endif()
if(lack)
  set(wasm "")
else()
  build_wasm()
endif()

file(GLOB page_files CONFIGURE_DEPENDS page/*)
add_custom_command(OUTPUT files.c DEPENDS embed.cmake jumpblock.js example.html ${page_files} ${wasm}
                   COMMAND ${CMAKE_COMMAND} -DLACK=${lack} -DOUTPUT=files.c
                           -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
                   COMMENT "Embedding the web page" VERBATIM)
add_library(jumpblock_web_files STATIC files.c)
target_include_directories(jumpblock_web_files PRIVATE .. ${PROJECT_SOURCE_DIR}/include)

# Never built: it gives clang-tidy and editors a compile command for the bridge.
add_library(jumpblock_web_bridge OBJECT EXCLUDE_FROM_ALL bridge.c)
target_include_directories(jumpblock_web_bridge PRIVATE .. ${PROJECT_SOURCE_DIR}/include)
