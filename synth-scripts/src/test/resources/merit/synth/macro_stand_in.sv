// Behaves as the least forgiving SRAM macro may: whatever a data sheet leaves undefined is X.
module MacroStandIn #(parameter WORDS = 2, WIDTH = 1, DUAL = 0) (
    input aclk, read, write,
    input [$clog2(WORDS)-1:0] readAddress, writeAddress,
    input [WIDTH-1:0] writeData,
    output reg [WIDTH-1:0] readData
);
  reg [WIDTH-1:0] words[0:WORDS-1];
  wire collides = read !== 1'b0 && write !== 1'b0 && (!DUAL || (readAddress != writeAddress) !== 1'b1);

  always @(posedge aclk) begin
    readData <= read === 1'b1 && !collides ? words[readAddress] : 'x;
    if (write !== 1'b0 && (writeAddress < WORDS) !== 1'b1)
      for (int w = 0; w < WORDS; w++) words[w] = 'x;
    else if (write !== 1'b0) words[writeAddress] = write === 1'b1 && !collides ? writeData : 'x;
  end
endmodule
