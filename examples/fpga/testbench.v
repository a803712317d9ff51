// Gives both crossings the same random emergencies, and counts the cycles that break a rule.
module testbench;
  localparam CYCLES = 2000;

  reg clk = 0, emergency = 0;
  wire bare_breach, shielded_breach, deviating;
  integer seed = 1, bare_breaches = 0, shielded_breaches = 0, deviations = 0;

  watched #(.SHIELDED(0)) bare (.clk(clk), .emergency(emergency), .breach(bare_breach), .deviating());
  watched #(.SHIELDED(1)) shielded (
      .clk(clk), .emergency(emergency), .breach(shielded_breach), .deviating(deviating)
  );

  initial begin
    $dumpfile("crossing.vcd");
    $dumpvars(2, bare, shielded);
    repeat (CYCLES) begin
      emergency = $random(seed) % 16 == 0;
      #1;
      bare_breaches = bare_breaches + bare_breach;
      shielded_breaches = shielded_breaches + shielded_breach;
      deviations = deviations + deviating;
      clk = 1;
      #1 clk = 0;
    end
    $display("breaches without the shield: %0d in %0d cycles", bare_breaches, CYCLES);
    $display("breaches with the shield: %0d, at the price of %0d corrected cycles",
             shielded_breaches, deviations);
  end
endmodule
