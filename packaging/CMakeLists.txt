# The libraries as they are shipped, and what is installed where.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(jumpblock_shared SHARED $<TARGET_OBJECTS:jumpblock_objects>)
set_target_properties(jumpblock_shared PROPERTIES OUTPUT_NAME jumpblock VERSION ${PROJECT_VERSION}
                                                  SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(jumpblock_shared PRIVATE m)

# One object in which all but the jb_ names are local, so that none can clash with an embedder's. Apple's linker makes
# them so by itself.
if(NOT APPLE)
  set(localise COMMAND ${CMAKE_OBJCOPY} --localize-hidden jumpblock.o)
endif()
add_custom_command(OUTPUT libjumpblock.a DEPENDS jumpblock_objects $<TARGET_OBJECTS:jumpblock_objects>
                   COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o jumpblock.o $<TARGET_OBJECTS:jumpblock_objects>
                   ${localise}
                   COMMAND ${CMAKE_AR} rcs libjumpblock.a jumpblock.o
                   COMMENT "Linking libjumpblock.a with only its public names" COMMAND_EXPAND_LISTS VERBATIM)
add_custom_target(jumpblock_static ALL DEPENDS libjumpblock.a)
add_custom_target(installed_files DEPENDS jumpblock_shared jumpblock_static)

# So that the linters know how the example is compiled.
add_executable(embedding_example EXCLUDE_FROM_ALL ../examples/embedding/embed.c)
target_link_libraries(embedding_example jumpblock_shared)
target_include_directories(embedding_example PRIVATE ../include)

set(here ${CMAKE_CURRENT_BINARY_DIR})
set(data ${CMAKE_INSTALL_DATADIR})
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/jumpblock)
configure_file(jumpblock.pc.in jumpblock.pc @ONLY)
configure_package_config_file(jumpblock-config.cmake.in jumpblock-config.cmake INSTALL_DESTINATION ${package_folder}
                              PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(jumpblock-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS jumpblock_shared)
install(FILES ${here}/libjumpblock.a TYPE LIB)
install(FILES ../include/jumpblock.h TYPE INCLUDE)
install(FILES ${here}/jumpblock.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${here}/jumpblock-config.cmake ${here}/jumpblock-config-version.cmake DESTINATION ${package_folder})
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ../docs/ TYPE DOC)

if(TARGET jumpblock_libretro)
  add_dependencies(installed_files jumpblock_libretro)
  install(TARGETS jumpblock_libretro DESTINATION ${CMAKE_INSTALL_LIBDIR}/libretro)
  install(FILES ${PROJECT_BINARY_DIR}/jumpblock_libretro.info DESTINATION ${data}/libretro/info)
endif()

if(NOT TARGET jumpblock_program)
  return()
endif()
add_dependencies(installed_files jumpblock_program)
install(TARGETS jumpblock_program)
install(FILES jumpblock.desktop DESTINATION ${data}/applications)
install(FILES jumpblock.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES jumpblock.xml DESTINATION ${data}/mime/packages)

# The program writes these itself, from its tables of commands and options.
function(generate kind name folder)
  set(file ${here}/generated.${kind})
  add_custom_command(OUTPUT ${file} DEPENDS jumpblock_program COMMAND jumpblock_program --generate ${kind} > ${file})
  add_custom_target(generate_${kind} ALL DEPENDS ${file})
  add_dependencies(installed_files generate_${kind})
  install(FILES ${file} DESTINATION ${folder} RENAME ${name})
endfunction()

set(JUMPBLOCK_ZSH_FOLDER ${data}/zsh/site-functions CACHE STRING "Where zsh's completions go")
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  generate(man jumpblock.1 ${CMAKE_INSTALL_MANDIR}/man1)
  generate(bash jumpblock ${data}/bash-completion/completions)
  generate(zsh _jumpblock ${JUMPBLOCK_ZSH_FOLDER})
  generate(fish jumpblock.fish ${data}/fish/vendor_completions.d)
endif()
