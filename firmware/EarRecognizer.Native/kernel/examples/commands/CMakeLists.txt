# First write the model here: ear export drive --format c --out .
cmake_minimum_required(VERSION 3.16)
project(commands LANGUAGES C)

add_subdirectory(../.. ear_recognizer)
add_executable(commands main.c)
target_link_libraries(commands ear_recognizer)
