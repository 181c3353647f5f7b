# Writes each ```c block that holds a main function to manual/PAGE_LINE.c.
/^ *```c *$/ {
  page = FILENAME
  gsub(/.*\/|\.md$/, "", page)
  file = "manual/" page "_" FNR ".c"
  code = "#line " (FNR + 1) " \"" FILENAME "\"\n"
  inside = 1
  next
}
inside && /^ *```/ {
  if (code ~ /int main/) { printf "%s", code > file; close(file) }
  inside = 0
}
inside { code = code $0 "\n" }
