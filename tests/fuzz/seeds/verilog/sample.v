`timescale 1ns/1ps
module half(input x, y, output s, c); /* Two gates */
  xor #1 sum(s, x, y);
  assign c = ~(x & y) | (x ^ 1'b0);
endmodule
module f(a, o);
  input [1:0] a; output [1:0] o; wire \p+q , k, q;
  half h(a[0], a[1], \p+q , k), g(.x(k), .y(q), .s(t), .c());
  dff d(clock, q, t);
  assign o = {t, \p+q };
endmodule
