// Plays trace.csv twice. The values change at the clock's edge, and are unknown in reset.
`timescale 1ns / 1ps
module probe(input clk, input rst, input Stop, input signed [3:0] trim, input [1:0] light);
endmodule

module bench;
  reg clk = 0, rst = 1, Stop;
  reg signed [3:0] trim;
  reg [1:0] light;
  real noise = 0.5;
  integer cycle = 0;
  probe dut(clk, rst, Stop, trim, light);

  initial begin
    $dumpfile("run.vcd");
    $dumpvars;
    repeat (26) #5 clk = !clk;
    #5 $finish;
  end

  always @(posedge clk) begin
    cycle <= cycle + 1;
    noise <= noise * 1.5;
    case (cycle % 6)
      0: {rst, Stop, trim, light} <= {2'b00, -4'sd1, 2'd2};
      1: {rst, Stop, trim, light} <= {2'b01, -4'sd3, 2'd2};
      2: {rst, Stop, trim, light} <= {2'b00, 4'sd4, 2'd1};
      3: {rst, Stop, trim, light} <= {2'b00, 4'sd1, 2'd3};
      4: {rst, Stop, trim, light} <= {2'b01, 4'sd3, 2'd0};
      default: {rst, Stop, trim, light} <= {1'b1, 7'bx};
    endcase
  end
endmodule
