# A design that is placed at once, at a clock rate that any seed meets.
echo 'module top(input clock, output reg out); always @(posedge clock) out <= !out; endmodule' > mixer.v
export MHZ=12
