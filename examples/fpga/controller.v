// A controller for the crossing of traffic.txt, with one planted bug.
module controller (
    input  wire       clk,
    input  wire       emergency,
    output wire [1:0] highway,
    output wire [1:0] farm
);
  localparam [1:0] RED = 0, AMBER = 1, GREEN = 2;

  reg       farm_turn = 0;
  reg [1:0] phase = RED;  // The light of the road whose turn it is.
  reg [1:0] green_for = 0;

  // An emergency cuts a green short. The bug: the farm road then gets no amber.
  wire [1:0] cut_to = farm_turn ? RED : AMBER;
  wire [1:0] light = emergency && phase == GREEN ? cut_to : phase;

  assign highway = farm_turn ? RED : light;
  assign farm = farm_turn ? light : RED;

  always @(posedge clk) begin
    green_for <= light == GREEN ? green_for + 2'd1 : 2'd0;
    case (light)
      GREEN:   phase <= green_for == 3 ? AMBER : GREEN;
      AMBER:   phase <= RED;
      default: phase <= emergency ? RED : GREEN;
    endcase
    if (light == RED && !emergency) farm_turn <= !farm_turn;
  end
endmodule
