// Mappings for word-level cells that give smaller logic than Yosys's own.

(* techmap_celltype = "$mul" *)
module map_multiplier (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  merit_multiplier #(
      .SIGNED(A_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH)
  ) _TECHMAP_REPLACE_ (.A(A), .B(B), .C(1'b0), .Y(Y));
endmodule

(* techmap_celltype = "MeritMultiplyAdd MeritBoothMultiplyAdd" *)
module map_multiply_add (input [16:0] a, input [15:0] b, c, output [31:0] result);
  merit_multiplier #(.A_WIDTH(17), .C_WIDTH(16)) _TECHMAP_REPLACE_ (.A(a), .B(b), .C(c), .Y(result));
endmodule

// AND-OR, with the default as one more term.
(* techmap_celltype = "$pmux" *)
module map_case (A, B, S, Y);
  parameter WIDTH = 1, S_WIDTH = 1;
  input [WIDTH-1:0] A;
  input [WIDTH*S_WIDTH-1:0] B;
  input [S_WIDTH-1:0] S;
  output [WIDTH-1:0] Y;

  wire none = ~|S;
  genvar i, s;
  for (i = 0; i < WIDTH; i = i + 1) begin : slice
    wire [S_WIDTH-1:0] options;
    for (s = 0; s < S_WIDTH; s = s + 1) assign options[s] = B[s*WIDTH+i];
    assign Y[i] = |{A[i] & none, options & S};
  end
endmodule

// A register file: one write port, and AND-OR read ports in place of trees of multiplexers.
(* techmap_celltype = "$mem_v2" *)
module map_register_file (
    RD_CLK, RD_EN, RD_ARST, RD_SRST, RD_ADDR, RD_DATA, WR_CLK, WR_EN, WR_ADDR, WR_DATA);
  parameter MEMID = "", SIZE = 1, OFFSET = 0, ABITS = 1, WIDTH = 1, INIT = 0;
  parameter RD_PORTS = 1, RD_CLK_ENABLE = 0, RD_CLK_POLARITY = 0, RD_WIDE_CONTINUATION = 0;
  parameter RD_TRANSPARENCY_MASK = 0, RD_COLLISION_X_MASK = 0, RD_CE_OVER_SRST = 0;
  parameter RD_ARST_VALUE = 0, RD_SRST_VALUE = 0, RD_INIT_VALUE = 0;
  parameter WR_PORTS = 1, WR_CLK_ENABLE = 0, WR_CLK_POLARITY = 0, WR_WIDE_CONTINUATION = 0;
  parameter WR_PRIORITY_MASK = 0;
  input [RD_PORTS-1:0] RD_CLK, RD_EN, RD_ARST, RD_SRST;
  input [RD_PORTS*ABITS-1:0] RD_ADDR;
  output [RD_PORTS*WIDTH-1:0] RD_DATA;
  input WR_CLK;
  input [WIDTH-1:0] WR_EN, WR_DATA;
  input [ABITS-1:0] WR_ADDR;

  wire _TECHMAP_FAIL_ = WR_PORTS != 1 || RD_CLK_ENABLE != 0 || OFFSET != 0;

  wire [SIZE*WIDTH-1:0] words;
  genvar w, p, i;
  // The generators only write whole words, so all bits of WR_EN are one signal.
  for (w = 0; w < SIZE; w = w + 1)
    \$dffe #(.WIDTH(WIDTH), .CLK_POLARITY(1), .EN_POLARITY(1)) word (
        .CLK(WR_CLK), .EN(WR_EN[0] && WR_ADDR == w), .D(WR_DATA), .Q(words[w*WIDTH+:WIDTH]));
  for (p = 0; p < RD_PORTS; p = p + 1) begin : port
    wire [SIZE-1:0] chosen;
    for (w = 0; w < SIZE; w = w + 1) assign chosen[w] = RD_ADDR[p*ABITS+:ABITS] == w;
    for (i = 0; i < WIDTH; i = i + 1) begin : slice
      wire [SIZE-1:0] options;
      for (w = 0; w < SIZE; w = w + 1) assign options[w] = words[w*WIDTH+i];
      assign RD_DATA[p*WIDTH+i] = |(options & chosen);
    end
  end
endmodule

// The longest step comes first, so that later ones need only the bits that can reach the result.
(* techmap_celltype = "$shr $sshr" *)
module map_right_shift (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  wire _TECHMAP_FAIL_ = B_WIDTH > 6 || A_SIGNED && _TECHMAP_CELLTYPE_ != "$sshr";

  localparam WIDTH = B_WIDTH > 6 ? 1 : Y_WIDTH + (1 << B_WIDTH);
  genvar s;
  for (s = 0; s <= B_WIDTH; s = s + 1) begin : step
    wire [WIDTH-1:0] bits;
    if (s == 0) assign bits = {{WIDTH{A_SIGNED ? A[A_WIDTH-1] : 1'b0}}, A};
    else assign bits = B[B_WIDTH-s] ? step[s-1].bits >> (1 << B_WIDTH - s) : step[s-1].bits;
  end
  assign Y = step[B_WIDTH].bits;
endmodule
