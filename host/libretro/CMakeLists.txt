find_path(LIBRETRO_INCLUDE_DIR libretro.h PATH_SUFFIXES libretro-common)
if(NOT LIBRETRO_INCLUDE_DIR)
  message(WARNING "libretro.h was not found (Debian: retroarch-dev), so the libretro core is left out")
  return()
endif()

set(core_extensions "dsk|cdt|tzx|tap|csw|wav|mdr|sna|z80|szx|scr|bas|bin|com|td0|imd|img|state|m3u|zip|gz")
configure_file(jumpblock_libretro.info.in ${PROJECT_BINARY_DIR}/jumpblock_libretro.info @ONLY)

# Apart from the module, so that a unit test can link it.
file(GLOB libretro_sources CONFIGURE_DEPENDS *.c)
add_library(retrocore OBJECT ${libretro_sources})
target_compile_definitions(retrocore PRIVATE "CORE_EXTENSIONS=\"${core_extensions}\"")
target_include_directories(retrocore SYSTEM PUBLIC ${LIBRETRO_INCLUDE_DIR})
target_link_libraries(retrocore PUBLIC host)

add_library(jumpblock_libretro MODULE)
set_target_properties(jumpblock_libretro PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(jumpblock_libretro PRIVATE retrocore)
if(NOT APPLE)
  target_link_options(jumpblock_libretro PRIVATE LINKER:--as-needed
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
