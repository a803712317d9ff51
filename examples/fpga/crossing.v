// The controller, with or without its shield.
module crossing #(
    parameter SHIELDED = 1
) (
    input  wire       clk,
    input  wire       emergency,
    output wire [1:0] highway,
    output wire [1:0] farm,
    output wire       deviating
);
  wire [1:0] wanted_highway, wanted_farm;

  controller controller (.clk(clk), .emergency(emergency), .highway(wanted_highway), .farm(wanted_farm));

  generate
    if (SHIELDED) begin : shielded
      shield shield (
          .clk(clk), .rst(1'b0), .emergency(emergency),
          .highway(wanted_highway), .farm(wanted_farm),
          .highway_safe(highway), .farm_safe(farm),
          .deviating(deviating), .recovering()
      );
    end else begin : bare
      assign {highway, farm, deviating} = {wanted_highway, wanted_farm, 1'b0};
    end
  endgenerate
endmodule
