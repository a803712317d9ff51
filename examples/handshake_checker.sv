// The rules of a valid/ready handshake, as a formal tool takes them. For a firewall:
//
//     shieldsynth handshake_checker.sv --outputs valid,data --kind permissive -o firewall.v
module handshake_checker #(
    parameter WIDTH = 2,
    parameter PATIENCE = 3
) (
    input clk,
    input valid,
    input ready,
    input [WIDTH-1:0] data
);
  reg started = 1'b0;
  reg [$clog2(PATIENCE+1)-1:0] waited = 0;

  always @(posedge clk) begin
    started <= 1'b1;
    waited  <= ready ? 0 : waited + 1'b1;
    if (started && $past(valid && !ready)) begin
      valid_held: assert (valid);
      data_held: assert ($stable(data));
    end
    receiver_answers: assume (ready || waited < PATIENCE);
  end
endmodule
