foreach(folder graph input report abduce diagnosis circuit power planning models cli embed)
  add_subdirectory(${folder})
endforeach()
