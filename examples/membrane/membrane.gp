# membrane.dat has a line for each triangle: x and y of its three corners, and the mean of u.
set terminal pngcairo size 960,450 font "sans,10"
set output "membrane.png"
stats "membrane.dat" using 7 nooutput
top = STATS_max > -STATS_min ? STATS_max : -STATS_min
n = sqrt(STATS_records / 6.)
set multiplot layout 1,2
set size ratio -1
set tics out nomirror
set xlabel "x"
set ylabel "y"

set title "u_{tt} = u_{xx} + u_{yy} - u^3 at the final time"
set cbrange [-top:top]
set palette maxcolors 25
set palette defined (0 "#053061", 1 "#4393c3", 2 "#f7f7f7", 3 "#d6604d", 4 "#67001f")
# Each triangle is drawn as the box around it.
low(a, b, c) = a < b ? (a < c ? a : c) : (b < c ? b : c)
high(a, b, c) = -low(-a, -b, -c)
plot [-1:1] [-1:1] "membrane.dat" \
  using 1:2:(low($1, $3, $5)):(high($1, $3, $5)):(low($2, $4, $6)):(high($2, $4, $6)):7 \
  with boxxyerror fill solid border linecolor palette notitle

set title "The mesh at the corner"
reach = n > 12 ? (12 / n)**2 : 1
plot [-reach:reach] [-reach:reach] for [a = 0:2] "membrane.dat" \
  using 2 * a + 1:2 * a + 2:(column((2 * a + 2) % 6 + 1) - column(2 * a + 1)):(column((2 * a + 3) % 6 + 1) - column(2 * a + 2)) \
  with vectors nohead linewidth 0.5 linecolor "#333333" notitle
unset multiplot
