# Rewrites the tables of a manual page from a table of src/swap/:
#   cmake -DTABLE=... -DPAGE=... [-DCHECK=ON] -P SwapPage.cmake
# Each section of TABLE fills the first table under the same heading of PAGE. With CHECK
# nothing is written, and a page that is out of date is an error.
cmake_minimum_required(VERSION 3.22)
include(${CMAKE_CURRENT_LIST_DIR}/SwapTable.cmake)

hbvm_read_swap_table(${TABLE})
file(READ ${PAGE} old)
set(page "${old}")
foreach(section IN LISTS sections)
  set(table "| Name | Prefixes | Status | Note |\n|---|---|---|---|\n")
  foreach(row IN LISTS rows)
    if(row_${row}_section STREQUAL section)
      set(name "`${row_${row}_name}`")
      string(REPLACE "``" "(none)" name "${name}")
      string(STRIP "${row_${row}_note} |" note)
      string(APPEND table
        "| ${name} | ${row_${row}_prefixes} | ${row_${row}_status} | ${note}\n")
    endif()
  endforeach()
  if(NOT page MATCHES "(\n## ${section}\n[^|#]*)(\\|[^\n]*\n)+")
    message(FATAL_ERROR "${PAGE} needs a table under the heading '## ${section}'.")
  endif()
  string(REPLACE "${CMAKE_MATCH_0}" "${CMAKE_MATCH_1}${table}" page "${page}")
endforeach()

if(page STREQUAL old)
  message(STATUS "${PAGE} is current.")
elseif(CHECK)
  message(FATAL_ERROR "${PAGE} differs from ${TABLE}. Build the target swap_pages.")
else()
  file(WRITE ${PAGE} "${page}")
endif()
