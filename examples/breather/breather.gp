# breather.dat has the columns t, x, u, H/H0 - 1, and a paragraph for each t.
set terminal pngcairo size 1080,420 font "sans,10"
set output "breather.png"
set multiplot layout 1,2
set xlabel "t"

set title "The sine-Gordon breather u(x,t)"
set ylabel "x"
set palette defined (0 "#2166ac", 1 "#f7f7f7", 2 "#b2182b")
set cbrange [-3:3]
set tics out nomirror
plot [0:10][-9:9] "breather.dat" using 1:2:3 with image notitle

set title "Relative energy error"
set ylabel "H/H_0 - 1"
set format y "%g"
set grid linecolor "#dddddd" linetype 1
plot [0:10] "breather.dat" every ::0::0 using 1:4 notitle \
  with points pointtype 7 pointsize 0.6 linecolor rgb "#0072b2"
unset multiplot
