# klein_gordon.dat is the matrix of u on a square of side 100.
set terminal pngcairo size 680,620 font "sans,10"
set output "klein_gordon.png"
stats "klein_gordon.dat" using 1 nooutput
place(i) = 100.0 * (i + 0.5) / STATS_records - 50
set title "u_{tt} = u_{xx} + u_{yy} + u - u^3 at t = 5"
set size square
set tics out nomirror
set xlabel "x"
set ylabel "y"
set cbrange [-1.5:1.5]
set palette defined (0 "#053061", 1 "#4393c3", 2 "#f7f7f7", 3 "#d6604d", 4 "#67001f")
plot [-50:50][-50:50] "klein_gordon.dat" matrix using (place($1)):(place($2)):3 \
  with image notitle
