# libfuzzer.c is compiled in every build, so that it is always checked; only the fuzzer calls it.
add_library(fuzz_targets OBJECT archives.c basic.c calls.c debugger.c fuzz.c libfuzzer.c media.c options.c rig.c
            states.c text.c)
target_link_libraries(fuzz_targets PUBLIC test_support host)

add_executable(test_fuzz_seeded test_seeded.c)
target_link_libraries(test_fuzz_seeded fuzz_targets)
add_test(NAME fuzz/seeded COMMAND test_fuzz_seeded)
set_tests_properties(fuzz/seeded PROPERTIES TIMEOUT 300)

if(JUMPBLOCK_FUZZ)
  add_executable(fuzzer)
  target_link_libraries(fuzzer fuzz_targets -fsanitize=fuzzer)
endif()
