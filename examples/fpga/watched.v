// The crossing under a watcher that states the rules of traffic.txt again, in plain Verilog.
module watched #(
    parameter SHIELDED = 1
) (
    input  wire clk,
    input  wire emergency,
    output wire breach,
    output wire deviating
);
  localparam [1:0] RED = 0, GREEN = 2;

  wire [1:0] highway, farm;
  crossing #(.SHIELDED(SHIELDED)) crossing (
      .clk(clk), .emergency(emergency), .highway(highway), .farm(farm), .deviating(deviating)
  );

  wire all_red = highway == RED && farm == RED;
  reg highway_was_green = 0, farm_was_green = 0, must_clear = 0;
  always @(posedge clk) begin
    highway_was_green <= highway == GREEN;
    farm_was_green <= farm == GREEN;
    must_clear <= emergency && !all_red;
  end

  assign breach = highway > GREEN || farm > GREEN
      || (highway != RED && farm != RED)
      || (highway_was_green && highway == RED)
      || (farm_was_green && farm == RED)
      || (must_clear && !all_red);
endmodule
