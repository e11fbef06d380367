// A radix-4 Booth multiplier with a Dadda tree. Yosys's own has twice the rows, and no adder cells.
module merit_multiplier #(
    parameter SIGNED = 1, A_WIDTH = 16, B_WIDTH = 16, C_WIDTH = 0, Y_WIDTH = 32
) (
    input  [A_WIDTH-1:0] A,
    input  [B_WIDTH-1:0] B,
    input  [(C_WIDTH > 0 ? C_WIDTH : 1)-1:0] C,  // A signed addend, if it has a width.
    output [Y_WIDTH-1:0] Y
);
  localparam N = A_WIDTH + !SIGNED;  // A row is bits 0 to N of -2, -1, 0, 1 or 2 times A.
  localparam ROWS = (B_WIDTH + !SIGNED + 1) / 2;

  // Each row's sign is inverted in place of being extended. These ones make up for that.
  localparam [127:0] ONES = -((((128'd1 << 2 * ROWS) - 1) / 3) << N) - ((128'd1 << C_WIDTH) >> 1);
  function integer has_one(input integer column);
    has_one = (ONES >> column) & 1;
  endfunction
  function integer has_negation(input integer column);
    has_negation = column % 2 == 0 && column / 2 < ROWS;
  endfunction
  function integer first_row(input integer column);
    first_row = column <= N ? 0 : (column - N + 1) / 2;
  endfunction
  function integer rows_in(input integer column);
    begin
      rows_in = (column / 2 < ROWS ? column / 2 + 1 : ROWS) - first_row(column);
      if (rows_in < 0) rows_in = 0;
    end
  endfunction
  function integer height(input integer column);
    height = has_one(column) + (column < C_WIDTH) + rows_in(column) + has_negation(column);
  endfunction
  function integer carries_into(input integer column);
    integer c;
    begin
      carries_into = 0;
      for (c = 0; c < column; c = c + 1) carries_into = (height(c) + carries_into - 1) / 2;
    end
  endfunction

  wire [N+1:0] a = {{(1 + !SIGNED) {SIGNED ? A[A_WIDTH-1] : 1'b0}}, A, 1'b0};
  wire [B_WIDTH+2:0] b = {{2{SIGNED ? B[B_WIDTH-1] : 1'b0}}, B, 1'b0};
  wire [Y_WIDTH-1:0] left, right;

  genvar r, c, k;
  generate
    for (r = 0; r < ROWS; r = r + 1) begin : row
      wire [2:0] digit = b[2*r+:3];
      wire once = digit[1] ^ digit[0];
      wire twice = digit == 3'b011 || digit == 3'b100;
      wire negated = digit[2] && (once || twice);
      wire [N+1:0] flipped = a ^ {(N + 2) {digit[2]}};
      wire [N:0] bits = (flipped[N+1:1] & {(N + 1) {once}} | flipped[N:0] & {(N + 1) {twice}}) ^ 1'b1 << N;
    end

    // A column is a queue, about in order of arrival. Each adder takes from its head and appends a
    // sum. Bits are kept inverted, as the rows' gates give them; a full adder does not mind.
    for (c = 0; c < Y_WIDTH; c = c + 1) begin : column
      localparam HEIGHT = height(c), CARRIES = carries_into(c), ONE = has_one(c);
      localparam ADDERS = (HEIGHT + CARRIES - 1) / 2;
      localparam ZEROS = 2 * ADDERS + 2 - HEIGHT - CARRIES;
      localparam FIRST = ZEROS + HEIGHT;
      wire [3*ADDERS+1:0] queue;
      wire [ADDERS:0] carry;

      for (k = 0; k < ZEROS + ONE; k = k + 1) assign queue[k] = k < ZEROS;
      if (c < C_WIDTH) assign queue[ZEROS+ONE+rows_in(c)] = C[c] ^ (c < C_WIDTH - 1);
      for (k = 0; k < rows_in(c); k = k + 1) begin : term
        localparam ROW = first_row(c) + k;
        assign queue[ZEROS+ONE+k] = ~row[ROW].bits[c-2*ROW];
      end
      if (has_negation(c)) assign queue[FIRST-1] = ~row[c/2].negated;
      for (k = 0; k < CARRIES; k = k + 1)
        assign queue[FIRST+k+(k<ADDERS?k : ADDERS)] = column[c-1].carry[k];
      for (k = 0; k < ADDERS; k = k + 1) begin : adder
        localparam SUM = FIRST + k + (k < CARRIES ? k + 1 : CARRIES);
        wire [2:0] in = queue[3*k+:3];
        if (k == 0 && ZEROS + ONE > 0) begin
          assign queue[SUM] = ^in;
          assign carry[k] = in[0] & in[1] | in[2] & (in[0] | in[1]);
        end else merit_full_adder add (in[0], in[1], in[2], queue[SUM], carry[k]);
      end
      assign {left[c], right[c]} = ~queue[3*ADDERS+:2];
    end
  endgenerate

  assign Y = left + right;
endmodule
