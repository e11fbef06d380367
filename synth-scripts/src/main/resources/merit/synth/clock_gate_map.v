// A register with an enable becomes plain flip-flops behind clock gates.
(* techmap_celltype = "$dffe" *)
module map_gated_register (CLK, EN, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1, EN_POLARITY = 1;
  input CLK, EN;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;

  // One gate drives up to 16 flip-flops, with no buffer between.
  genvar low;
  for (low = 0; low < WIDTH; low = low + 16) begin : group
    localparam BITS = WIDTH - low < 16 ? WIDTH - low : 16;
    wire gated;
    merit_clock_gate gate (.clock(CLK), .enable(EN_POLARITY ? EN : !EN), .gated(gated));
    \$dff #(.WIDTH(BITS), .CLK_POLARITY(1)) bits (.CLK(gated), .D(D[low+:BITS]), .Q(Q[low+:BITS]));
  end
endmodule
