// Prints the sample's output for random inputs, a quarter of them extreme.
module Bench;
  reg aclk = 1, write;
  reg [16:0] a;
  reg [15:0] b;
  wire [31:0] y;
  int seed = 1;
  Pair pair (.*);

  initial
    for (int cycle = 0; cycle < 600; cycle++) begin
      {write, a} = $random(seed);
      b = $random(seed);
      if (cycle % 4 == 0) {a, b} = {a[16], {16{a[0]}}, b[15], {15{b[0]}}};
      write |= cycle < 40;
      #1 aclk = 0;
      #1 aclk = 1;
      #1 if (cycle >= 40) $display("%h", y);
    end
endmodule
