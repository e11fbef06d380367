// Prints what the stand-in returns in each case, for one port and for two.
module Bench;
  reg aclk = 0, read, write;
  reg [1:0] from, to;
  reg [3:0] data;
  wire [3:0] one, two;
  MacroStandIn #(3, 4, 0) single (aclk, read, write, from, to, data, one);
  MacroStandIn #(3, 4, 1) dual (aclk, read, write, from, to, data, two);

  task cycle(input r, input [1:0] f, input w, input [1:0] t, input [3:0] d);
    {read, from, write, to, data} = {r, f, w, t, d};
    #1 aclk = 1;
    #1 aclk = 0;
    $write("%h%h ", one, two);
  endtask

  initial begin
    cycle(0, 0, 1, 0, 5);
    cycle(1, 0, 0, 0, 0);
    cycle(0, 0, 0, 0, 0);
    cycle(1, 2, 0, 0, 0);
    cycle(1, 0, 1, 1, 9);
    cycle(1, 1, 0, 0, 0);
    cycle(1, 1, 1, 1, 3);
    cycle(0, 0, 1, 'x, 7);
    cycle(1, 0, 0, 0, 0);
  end
endmodule
