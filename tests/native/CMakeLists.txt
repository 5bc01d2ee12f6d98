# Programs for the sanitizers, which need no Python.
foreach(name c_interface core)
  add_executable(test_${name} ${name}.cpp)
  rcsection_configure(test_${name})
  add_test(NAME ${name} COMMAND test_${name})
endforeach()
target_link_libraries(test_c_interface PRIVATE rcsection::c Threads::Threads)
target_link_libraries(test_core PRIVATE rcsection::rcsection)
