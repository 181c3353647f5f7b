# soliton.dat has the columns x, Re psi, Im psi, and a block for t = 0, 2.5 and 5.
set encoding utf8
set terminal pngcairo size 900,420 font "sans,10"
set output "soliton.png"
set title "A Schrödinger soliton: |ψ|, and Re ψ as a thin line"
set xlabel "x"
set key bottom left reverse Left
set xzeroaxis linetype 1 linecolor "#bbbbbb"
color(i) = word("#0072b2 #e69f00 #009e73", i + 1)
plot [-15:15][-1.1:1.1] \
  for [i = 0:2] "soliton.dat" index i using 1:2 notitle with lines linecolor rgb color(i), \
  for [i = 0:2] "soliton.dat" index i using 1:(sqrt($2**2 + $3**2)) \
    title sprintf("t = %g", 2.5 * i) with lines linewidth 3 linecolor rgb color(i)
