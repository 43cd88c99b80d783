foreach(folder benchmark cli fuzz python)
  add_subdirectory(${folder})
endforeach()
add_subdirectory(package)  # last, since it installs what the others build
