# The library's sources: every C file of each layer, from the bottom one up.
set(HBVM_SOURCES "")
foreach(layer base method stages problem linear step control run api adapters)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/${layer}/*.c)
  list(APPEND HBVM_SOURCES ${files})
endforeach()
