// The full adders of a dot product's tree become the library's.
(* techmap_celltype = "$fa" *)
module map_full_adder (input A, B, C, output X, Y);
  parameter WIDTH = 1;
  merit_full_adder _TECHMAP_REPLACE_ (A, B, C, Y, X);
endmodule
