cmake_minimum_required(VERSION 3.18)
project(embed LANGUAGES C)
find_package(jumpblock 0.1 REQUIRED)

add_executable(embed embed.c)
target_link_libraries(embed jumpblock::jumpblock)

add_executable(embed_static embed.c)
target_link_libraries(embed_static jumpblock::static)
