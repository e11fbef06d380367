// A Brent-Kung adder, for sums, differences and comparisons alike.
(* techmap_celltype = "$alu" *)
module map_adder (A, B, CI, BI, X, Y, CO);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  input CI, BI;
  output [Y_WIDTH-1:0] X, Y, CO;

  localparam LEVELS = $clog2(Y_WIDTH);
  wire [Y_WIDTH-1:0] a = {{Y_WIDTH{A_SIGNED ? A[A_WIDTH-1] : 1'b0}}, A};
  wire [Y_WIDTH-1:0] b = {{Y_WIDTH{B_SIGNED ? B[B_WIDTH-1] : 1'b0}}, B} ^ {Y_WIDTH{BI}};
  assign X = a ^ b;

  // Level l generates and propagates for aligned groups of 2^l bits.
  genvar l, i;
  for (l = 0; l <= LEVELS; l = l + 1) begin : level
    wire [Y_WIDTH-1:0] g, p;
    if (l == 0) begin
      assign g = a & b | X[0] & CI;
      assign p = X;
    end else
      for (i = 0; i < Y_WIDTH >> l; i = i + 1) begin : group
        assign g[i] = level[l-1].g[2*i+1] | level[l-1].p[2*i+1] & level[l-1].g[2*i];
        assign p[i] = level[l-1].p[2*i+1] & level[l-1].p[2*i];
      end
  end

  // The carry out of the first i bits comes from their last group and the carry into it.
  for (i = 1; i <= Y_WIDTH; i = i + 1) begin : carry
    localparam SIZE = i & -i, L = $clog2(SIZE), GROUP = i / SIZE - 1;
    if (GROUP == 0) assign CO[i-1] = level[L].g[0];
    else assign CO[i-1] = level[L].g[GROUP] | level[L].p[GROUP] & CO[i-SIZE-1];
  end
  assign Y = X ^ {CO, CI};
endmodule
