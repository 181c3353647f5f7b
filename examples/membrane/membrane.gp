# membrane.dat has a line for each triangle: x and y of its three corners, and the mean of u.
set terminal pngcairo size 960,440 font "sans,10"
set output "membrane.png"
stats "membrane.dat" using 7 nooutput
n = sqrt(STATS_records / 6.)
set multiplot
set tmargin at screen 0.91
set bmargin at screen 0.13
set tics out nomirror
set xlabel "x"
set ylabel "y"

set title "u_{tt} = u_{xx} + u_{yy} - u^3: u at the final time"
set lmargin at screen 0.07
set rmargin at screen 0.4275
set cbrange [STATS_min:STATS_max]
set palette maxcolors 20
set palette defined (0 "#053061", 1 "#2166ac", 2 "#67a9cf", 3 "#dcebf3")
# Each triangle is drawn as the box around it.
low(a, b, c) = a < b ? (a < c ? a : c) : (b < c ? b : c)
high(a, b, c) = -low(-a, -b, -c)
plot [-1:1] [-1:1] "membrane.dat" \
  using 1:2:(low($1, $3, $5)):(high($1, $3, $5)):(low($2, $4, $6)):(high($2, $4, $6)):7 \
  with boxxyerror linecolor palette fill solid notitle

set title "The mesh at the corner"
set lmargin at screen 0.61
set rmargin at screen 0.9675
reach = n > 10 ? (10 / n)**2 : 1
set xtics 10**floor(log10(reach)) * 2.5
set ytics 10**floor(log10(reach)) * 2.5
x(a) = column(2 * (a % 3) + 1)
y(a) = column(2 * (a % 3) + 2)
plot [-reach:reach] [-reach:reach] for [a = 0:2] "membrane.dat" \
  using (x(a)):(y(a)):(x(a + 1) - x(a)):(y(a + 1) - y(a)) \
  with vectors nohead linewidth 0.5 linecolor "#333333" notitle
unset multiplot
