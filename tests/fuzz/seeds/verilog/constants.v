module n(input a, output signed [5:0] k, output p, q, r);
  supply1 high;
  assign #2 k = {4'hA, 2'sd1};
  not (p, q, a);
  assign r = a || high && 1'b0 ? \p  : ~q;
endmodule
