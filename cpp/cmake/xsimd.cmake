# Sets RCSECTION_XSIMD_DIR: the user's, else pythran's copy for the Python module, else an installed xsimd, else
# pythran's copy if some Python happens to have it.
set(RCSECTION_XSIMD_DIR "" CACHE PATH "The folder that holds xsimd/xsimd.hpp")

if(NOT RCSECTION_XSIMD_DIR AND NOT RCSECTION_PYTHON)
  find_package(xsimd 14 CONFIG QUIET)
  if(xsimd_FOUND)
    set(RCSECTION_XSIMD_DIR ${xsimd_INCLUDE_DIRS})
  else()
    find_package(Python QUIET COMPONENTS Interpreter)
  endif()
endif()
if(NOT RCSECTION_XSIMD_DIR AND Python_FOUND)
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c
            "import importlib.util as u; print(u.find_spec('pythran').submodule_search_locations[0])"
    OUTPUT_VARIABLE RCSECTION_XSIMD_DIR OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  file(TO_CMAKE_PATH "${RCSECTION_XSIMD_DIR}" RCSECTION_XSIMD_DIR)
endif()
if(NOT EXISTS "${RCSECTION_XSIMD_DIR}/xsimd/xsimd.hpp")
  message(FATAL_ERROR "xsimd 14 was not found: install it, run `pip install pythran==0.19.0` for its copy, or set "
                      "RCSECTION_XSIMD_DIR to the folder that holds xsimd/xsimd.hpp")
endif()
