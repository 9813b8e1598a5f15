find_package(PkgConfig REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(test_support PUBLIC _POSIX_C_SOURCE=200809L TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC jumpblock PkgConfig::CMOCKA)

add_subdirectory(fuzz)
if(JUMPBLOCK_FUZZ)
  return()
endif()

# Each unit/FOLDER/test_NAME.c is a program, test_FOLDER_NAME. A line "Links: NAME..." in it names further libraries.
file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/test_*.c)
foreach(source ${unit_tests})
  string(REGEX REPLACE "test_([^/]*)\\.c$" "\\1" name ${source})
  string(REPLACE "/" "_" target test_${name})
  file(STRINGS unit/${source} links REGEX "Links: ")
  string(REGEX REPLACE ".*Links: ([a-z0-9 ]*).*" "\\1" links "${links}")
  separate_arguments(links)
  add_executable(${target} unit/${source})
  target_link_libraries(${target} test_support ${links})
  add_test(NAME unit/${name} COMMAND ${target})
endforeach()

# Each cli/test_NAME.py drives the program as a user does.
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(source ${cli_tests})
  string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name ${source})
  add_test(NAME cli/${name} COMMAND Python3::Interpreter -B -m unittest test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli/${name} PROPERTIES ENVIRONMENT JUMPBLOCK=$<TARGET_FILE:jumpblock_program>)
endforeach()

# The slowest starts first, so that the others run beside it.
set_tests_properties(cli/web PROPERTIES COST 100)

file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/conformance conformance/*-*)
foreach(suite ${suites})
  if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/conformance/${suite})
    add_test(NAME conformance/${suite} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/conformance/run
             $<TARGET_FILE:jumpblock_program> --verbose ${suite}/)
  endif()
endforeach()

add_test(NAME guest-code COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tools/embed_z80.py --check)
