cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(Hedge GIT_REPOSITORY ${HEDGE_URL} GIT_TAG main)
FetchContent_MakeAvailable(Hedge)

add_executable(validate ../validate.cc)
target_link_libraries(validate PRIVATE Hedge::hedge)
