# This folder is the C library: a CMake project, an ESP-IDF component and an Arduino library.
cmake_minimum_required(VERSION 3.16)

if(ESP_PLATFORM)
    idf_component_register(SRC_DIRS . INCLUDE_DIRS .)
    set(EAR_TARGET ${COMPONENT_LIB})
else()
    project(ear_recognizer VERSION 1.4.0 LANGUAGES C)
    file(GLOB EAR_SOURCES CONFIGURE_DEPENDS *.c)
    add_library(ear_recognizer ${EAR_SOURCES})
    target_include_directories(ear_recognizer PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_features(ear_recognizer PUBLIC c_std_11)
    set(EAR_TARGET ear_recognizer)
endif()

# The program may be built for size or for debugging, but the recognizer has a deadline.
if(NOT MSVC)
    target_compile_options(${EAR_TARGET} PRIVATE -O2)
endif()
