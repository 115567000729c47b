// Designs from which Yosys writes equivalence checks and bounded model checks.
module multiplier #(parameter W = 8) (input [W-1:0] a, b, output [2*W-1:0] y);
  assign y = a * b;
endmodule

module divider #(parameter W = 8) (input [W-1:0] a, b, output [W-1:0] y);
  assign y = a / b;
endmodule

module alu #(parameter W = 8) (input [W-1:0] a, b, c, input [2:0] op, output reg [W-1:0] y);
  always @* case (op)
    0: y = a + b + c;
    1: y = a - b;
    2: y = a << b[4:0];
    3: y = a >> c[4:0];
    4: y = a < b ? c : a ^ c;
    5: y = (a & b) + c;
    6: y = a[7:0] * b[7:0];
    default: y = a == c ? b : ~b;
  endcase
endmodule

// A ring buffer and a shift register must give the same items. With ROOM = 9 the ring can overflow.
module queues #(parameter ROOM = 8) (input clock, push, pop, input [7:0] item);
  reg [63:0] ring;
  reg [71:0] shifted;
  reg [2:0] head, tail;
  reg [3:0] count;
  wire pushes = push && count < ROOM, pops = pop && count > 0;
  wire [3:0] oldest = count - 1;
  always @(posedge clock) begin
    if (pushes) ring[8*tail +: 8] <= item;
    if (pushes) shifted <= {shifted, item};
    tail <= tail + pushes;
    head <= head + pops;
    count <= count + pushes - pops;
  end
  always @* assert (count == 0 || ring[8*head +: 8] == shifted[8*oldest +: 8]);
endmodule

// A multiplier that shifts and adds must keep its invariant at every step.
module serial #(parameter W = 8) (input clock, load, input [W-1:0] x, y);
  reg [W-1:0] a, b, sum, wanted;
  always @(posedge clock)
    if (load) begin a <= x; b <= y; sum <= 0; wanted <= x * y; end
    else begin a <= a << 1; b <= b >> 1; sum <= b[0] ? sum + a : sum; end
  always @* assert (b != 0 || sum == wanted);
endmodule
