# Programs for the sanitizers, which need no Python.
foreach(name c_interface core roots)
  add_executable(test_${name} ${name}.cpp)
  rcsection_configure(test_${name})
  add_test(NAME ${name} COMMAND test_${name})
endforeach()
add_test(NAME core_threads COMMAND test_core threads)
target_link_libraries(test_c_interface PRIVATE rcsection::c Threads::Threads)
target_link_libraries(test_core PRIVATE rcsection::rcsection)
if(WIN32)
  # Windows looks for a DLL beside the program.
  add_custom_command(TARGET test_c_interface POST_BUILD
                     COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:rcsection_c> $<TARGET_FILE_DIR:test_c_interface>)
endif()
