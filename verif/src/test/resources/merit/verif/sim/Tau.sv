// Stands in for the TAU as a separately built block: it counts beats and has an assertion.
module Tau (
    input logic aclk, aresetn, beat, poison,
    output logic [31:0] beats, unreset
);
  always @(posedge aclk) begin
    if (!aresetn) beats <= 0;
    else if (beat) begin
      beats <= beats + 1;
      unreset <= beats;
    end
`ifndef SYNTHESIS
    assert (!(beat && poison)) else $error("a poisoned beat");
`endif
  end
endmodule
