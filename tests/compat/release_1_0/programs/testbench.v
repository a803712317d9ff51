// Drives the shield of valve.txt by the order of its ports, and one with other options by name.
module testbench;
  reg clk = 0, rst = 1, en = 1;
  reg [6:0] level = 0;
  reg kind = 0, pump = 0;
  reg [1:0] valve = 0;
  reg signed [3:0] trim = 0;
  wire [1:0] valve_safe, valve_ok;
  wire signed [3:0] trim_safe, trim_ok;
  wire pump_safe, pump_ok, deviating, recovering, broken;
  reg [31:0] noise = 1;
  integer step;

  shield plain (clk, rst, level, kind, valve, trim, pump,
                valve_safe, trim_safe, pump_safe, deviating, recovering, broken);
  guard other (.ck(clk), .rst_n(!rst), .en(en), .level(level), .class_1(kind), .valve(valve),
               .trim(trim), .pump(pump), .valve_ok(valve_ok), .trim_ok(trim_ok), .pump_ok(pump_ok));

  initial begin
    $display("%0d %0d", plain.SHIELD_VALVE_HALF, other.GUARD_VALVE_OPEN);
    for (step = 0; step < 60; step = step + 1) begin
      noise = noise * 1664525 + 1013904223;
      {level, kind, valve, trim, pump} = noise[31:17];
      rst = step % 20 == 0;
      en = step % 7 != 3;
      #1 $display("%0d %0d %b %b%b%b | %0d %0d %b", valve_safe, trim_safe, pump_safe,
                  deviating, recovering, broken, valve_ok, trim_ok, pump_ok);
      clk = 1;
      #1 clk = 0;
    end
  end
endmodule
