-- Plays trace.csv twice. The values change at the clock's edge, and are unknown in reset.
library ieee;
use ieee.std_logic_1164.all;

entity probe is
  port (clk, rst, Stop : in std_logic; trim : in integer; light : in std_logic_vector(1 downto 0));
end entity;

architecture empty of probe is
begin
end architecture;

library ieee;
use ieee.std_logic_1164.all;

entity bench is
end entity;

architecture run of bench is
  signal clk : std_logic := '0';
  signal rst : std_logic := '1';
  signal Stop : std_logic;
  signal trim : integer;
  signal light : std_logic_vector(1 downto 0);
begin
  dut : entity work.probe port map (clk, rst, Stop, trim, light);

  process
    procedure edge(r, s : std_logic; t : integer; l : std_logic_vector(1 downto 0)) is
    begin
      wait for 5 ns;
      clk <= '1';
      wait until rising_edge(clk);
      rst <= r;
      Stop <= s;
      trim <= t;
      light <= l;
      wait for 5 ns;
      clk <= '0';
    end procedure;
  begin
    for round in 1 to 2 loop
      edge('0', 'L', -1, "10");
      edge('0', 'H', -3, "10");
      edge('0', '0', 4, "01");
      edge('0', '0', 1, "1H");
      edge('0', '1', 3, "00");
      edge('1', 'Z', 1000, "U-");
    end loop;
    wait;
  end process;
end architecture;
