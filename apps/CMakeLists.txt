foreach(folder graph input report page batch abduce diagnosis circuit power planning models cli embed)
  add_subdirectory(${folder})
endforeach()
