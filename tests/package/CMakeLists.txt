# A project of its own, which uses the installed libraries.
cmake_minimum_required(VERSION 3.25)
project(count_proofs LANGUAGES CXX)

find_package(rslc 0.1 REQUIRED)
add_executable(count_proofs count_proofs.cpp)
target_link_libraries(count_proofs PRIVATE rslc::lint rslc::smt)
