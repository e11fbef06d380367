// A little of all that the flow maps its own way, in a module that repeats.
module MeritTau (
  input  wire          aclk,
  input  wire          write,
  input  wire [16:0]   a,
  input  wire [15:0]   b,
  output wire [31:0]   y
);
  (* early_enable *) reg [16:0] left;
  reg [15:0] right;
  reg [3:0] file[0:2];
  reg [31:0] product, mixed;
  wire [31:0] shifted = $signed(product) >>> right[4:0];
  wire [6:0] narrow = left[6:0] * right[4:0];
  always @(posedge aclk) begin
    if (write) left <= a;
    if (write) file[b[1:0] % 2'd3] <= a[3:0];
    right <= b;
    product <= $signed(left) * $signed(right);
    case (right[15:14])
      0: mixed <= shifted;
      1: mixed <= {product[19:0] - left, $signed(left) < $signed(right), narrow, file[right[0]+1'b0]};
      2: mixed <= product >> right[2:0];
      default: mixed <= product;
    endcase
  end
  assign y = mixed;
endmodule
module Pair (
  input  wire          aclk,
  input  wire          write,
  input  wire [16:0]   a,
  input  wire [15:0]   b,
  output reg  [31:0]   y
);
  wire [31:0] first, second;
  MeritTau tau0 (
    .aclk(aclk), .write(write), .a(a), .b(b), .y(first));
  MeritTau tau1 (
    .aclk(aclk), .write(write), .a({b[0], b}), .b(a[15:0]), .y(second));
  always @(posedge aclk) y <= first ^ (second[15:0] * second[31:16] + second >> second[3:0]);
endmodule
