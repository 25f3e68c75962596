using System.Text.Json.Nodes;
using EarRecognizer.App.Robot;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Link;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

/// <summary>Both ways, the bytes pass through an independent library.</summary>
public class MavlinkTests(MavlinkCodec codec) : IClassFixture<MavlinkCodec>
{
    // MAV_TYPE, and the numbers of ArduPilot's modes.
    private const int Rover = 10, Copter = 2;
    private const int RoverGuided = 15, RoverHold = 4, RoverAuto = 10, CopterGuided = 4, CopterLoiter = 5;

    private const string Target = "SET_POSITION_TARGET_LOCAL_NED";

    [SkippableTheory]
    [InlineData(Rover, "go", 0.5, 0, 0)]
    [InlineData(Rover, "up", 0.5, 0, 0)]
    [InlineData(Rover, "back", -0.5, 0, 0)]
    [InlineData(Rover, "left", 0, 0, -Math.PI / 4)]
    [InlineData(Copter, "right", 0, 0, Math.PI / 4)]
    [InlineData(Copter, "go", 0.5, 0, 0)]
    [InlineData(Copter, "up", 0, -0.5, 0)]
    [InlineData(Copter, "climb", 0, -0.5, 0)]
    [InlineData(Copter, "sink", 0, 0.5, 0)]
    public void AWordIsAVelocityInTheVehiclesOwnFrame(int type, string word, double forward, double down, double yawRate)
    {
        JsonNode target = Assert.Single(Targets(Guided(type).Say(word))).Message;
        Assert.Equal(("MAV_V2", "9", "7", "0"), (target.Text("protocol"), target.Text("coordinateFrame"), target.Text("targetSystem"), target.Text("targetComponent")));
        Assert.All([("vx", forward), ("vy", 0), ("vz", down), ("yawRate", yawRate)], field => Assert.Equal(field.Item2, (double)target[field.Item1]!, tolerance: 0.001));
    }

    /// <summary>
    /// A group of fields is ignored if any of its bits is set. Rover's groups have only x and y (Rover/defines.h), and Copter's z too
    /// (ArduCopter/GCS_MAVLink_Copter.cpp). Both take a speed with a turn rate only if position, acceleration and yaw are ignored.
    /// </summary>
    [SkippableTheory]
    [InlineData(Rover, 0b011, 1511)]
    [InlineData(Copter, 0b111, 1479)]
    public void ArduPilotReadsTheMaskAsAVelocityAndAYawRate(int type, int axes, int expected) => Assert.All(Targets(Guided(type).Say("go").Say("stop")), target =>
    {
        int mask = (int)target.Message["typeMask"]!;
        (string Name, int Bits)[] groups = [("position", axes), ("velocity", axes << 3), ("acceleration", axes << 6), ("force", 1 << 9), ("yaw", 1 << 10), ("yaw rate", 1 << 11)];
        Assert.Equal(["position", "acceleration", "yaw"], groups.Where(group => (mask & group.Bits) != 0).Select(group => group.Name));
        Assert.Equal(expected, mask);
    });

    [SkippableFact]
    public void AMotionIsRepeatedAndThenZeroForASecond()
    {
        (int AtMs, JsonNode Message)[] targets = Targets(Guided(Rover).Say("go", thenMs: 2100).Say("stop", thenMs: 10000));
        int stopMs = targets[0].AtMs + 2100;
        Assert.All(targets, target => Assert.Equal(target.AtMs < stopMs ? 0.5 : 0, (double)target.Message["vx"]!));
        Assert.All(targets.Zip(targets.Skip(1)), pair => Assert.InRange(pair.Second.AtMs - pair.First.AtMs, 1, 210));
        Assert.Contains(stopMs, targets.Select(target => target.AtMs));
        Assert.InRange(targets[^1].AtMs - stopMs, 1000, 1020);
    }

    [SkippableTheory]
    [InlineData("left", 90, 9, "yawRate", -Math.PI / 2)]
    [InlineData("go", 2, 9, "vx", 2)]
    [InlineData("back", 1, 3, "vx", -1)]
    [InlineData("go", 0, 9, "vx", 0)]
    public void AnAmountIsWhatTheTargetsAddUpTo(string word, int amount, int speed, string field, double total)
    {
        DriverBench bench = Guided(Rover, "speed=0.8 turn-rate=30").Say("speed", speed).Say(word, amount, thenMs: 9000);
        (int AtMs, JsonNode Message)[] targets = Targets(bench);
        Assert.Equal(total, targets.Zip(targets.Skip(1)).Sum(pair => (double)pair.First.Message[field]! * (pair.Second.AtMs - pair.First.AtMs) / 1000), tolerance: 0.01);
        Assert.Equal(field == "vx" ? Math.Sign(total) * 0.8 * speed / 9 : -Math.PI / 6, (double)targets[0].Message[field]!, tolerance: 0.001);
        Assert.Equal((0, 0), ((double)targets[^1].Message[field]!, bench.Halts.Count));
    }

    [SkippableFact]
    public void WhateverIsSaidItSendsOnlyTargetsAndAComputersHeartbeat()
    {
        DriverBench bench = Guided(Copter);
        Array.ForEach(TestGrammars.Vehicle.Words, word => bench.Say(word, thenMs: 700));
        bench.Driver.Fail(Fault.NoSignal);
        JsonNode[] messages = [.. Messages(bench.Wait(60000)).Select(sent => sent.Message)];

        // An onboard controller that is no autopilot, with no mode and not armed.
        Assert.Equal(["HEARTBEAT 18 8 0 0", Target], messages.Select(sent => $"{sent["name"]} {sent["type"]} {sent["autopilot"]} {sent["baseMode"]} {sent["customMode"]}".Trim()).Distinct().Order());
        Assert.Equal(Enumerable.Range(1, messages.Length).Select(number => $"245 191 {number % 256}"), messages.Select(sent => sent["header"]!).Select(header => $"{header["sysid"]} {header["compid"]} {header["seq"]}"));
        Assert.Equal(bench.NowMs / 1000.0, messages.Count(sent => sent.Text("name") == "HEARTBEAT"), tolerance: 1);
    }

    [SkippableFact]
    public void WhileIdleItLeavesAnotherControllerAloneUntilSomeoneSaysStop()
    {
        DriverBench bench = Guided(Rover).Say("horn").Say("dance", thenMs: 5000);
        bench.Driver.Fail(Fault.NoSignal);
        bench.Driver.Stop(SendReason.Exit);
        Assert.Empty(Targets(bench.Wait(5000)));
        Assert.Equal([0, 0], Targets(bench.Say("stop", thenMs: 5000)).Select(target => (double)target.Message["vx"]!));
    }

    [SkippableTheory]
    [InlineData(Rover, RoverHold)]
    [InlineData(Rover, RoverAuto)]
    [InlineData(Copter, CopterLoiter)]
    [InlineData(Rover, null)]
    public void AVehicleThatLeavesGuidedOrFallsSilentGetsNoMotionWhenItIsBack(int type, int? mode)
    {
        DriverBench bench = Guided(type, "motion-timeout=off").Say("go", thenMs: 500);
        byte[] guided = bench.EachSecond;
        bench.EachSecond = mode is { } other ? Heartbeat(type, other) : [];
        bench.Wait(2100).Say("left", thenMs: 400);
        Assert.Equal(mode is null ? VehicleState.Silent : VehicleState.NotGuided, bench.Driver.Port.Vehicle);
        Assert.Equal([SendReason.Unsent, SendReason.Unsent], bench.Halts);

        bench.Written.Clear();
        bench.EachSecond = guided;
        Assert.All(Targets(bench.Wait(3000)), target => Assert.Equal((0, 0), ((double)target.Message["vx"]!, (double)target.Message["yawRate"]!)));
        Assert.Equal(VehicleState.Guided, bench.Driver.Port.Vehicle);
        Assert.Equal(0.5, (double)Targets(bench.Say("go"))[^1].Message["vx"]!);
    }

    [SkippableFact]
    public void AVehicleThatWasNeverHeardIsReportedAndStillDriven()
    {
        DriverBench bench = new DriverBench(TestGrammars.Vehicle, "robot-protocol=mavlink").Wait(3000).Say("go");
        JsonNode target = Assert.Single(Targets(bench)).Message;
        Assert.Equal((VehicleState.Silent, 0, 0.5), (bench.Driver.Port.Vehicle, (int)target["targetSystem"]!, (double)target["vx"]!));
    }

    [SkippableFact]
    public void AfterAHoldUpAZeroGoesInTheRepeatsPlace()
    {
        DriverBench bench = Guided(Rover).Say("go");
        bench.NowMs += 1200;
        Assert.Equal([0.5, 0], Targets(bench.Wait(100)).Select(target => (double)target.Message["vx"]!));
        Assert.Equal([SendReason.Late], bench.Halts);
    }

    [SkippableTheory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void ItsHeartbeatIsFoundAmongOtherFramesInAnyChunks(int version, bool isSigned)
    {
        byte[] attitude = codec.Encode(30, new { timeBootMs = 0xFDFEFDFE, roll = 0.3, yawspeed = -1.5 }, 7, version, isSigned);
        byte[] station = codec.Encode(0, new { type = 6, autopilot = 8, mavlinkVersion = 3 }, system: 255);
        byte[] damaged = Heartbeat(Rover, RoverHold);
        damaged[^1] ^= 1;
        byte[] bytes = [.. station, .. Enumerable.Repeat(attitude, 60).SelectMany(frame => frame), .. Heartbeat(Rover, RoverGuided, 7, version, isSigned), .. Heartbeat(Copter, CopterLoiter, system: 8), .. damaged];
        Assert.All(Enumerable.Range(1, 70).Append(bytes.Length), size =>
        {
            var bench = new DriverBench(TestGrammars.Vehicle, "robot-protocol=mavlink");
            foreach (byte[] chunk in bytes.Chunk(size))
            {
                bench.Answer(chunk);
                bench.Driver.Service(nowMs: 0);
            }

            Assert.Equal(VehicleState.Guided, bench.Driver.Port.Vehicle);
        });
    }

    [SkippableFact]
    public void TheOtherTestsVehicleIsARoverInGuidedMode()
    {
        JsonNode heartbeat = Assert.Single(codec.Decode(ForeignRobot.Heartbeat));
        Assert.Equal((Rover, RoverGuided), ((int)heartbeat["type"]!, (int)heartbeat["customMode"]!));
    }

    [Fact]
    public void EverySpeedIsAFloatWithinItsLastBit() => Assert.All(Enumerable.Range(-10000, 20001), thousandths =>
        Assert.InRange(BitConverter.SingleToInt32Bits(thousandths / 1000f) - Mavlink.FloatOf(thousandths), 0, 1));

    private byte[] Heartbeat(int type, int customMode, int system = 7, int version = 2, bool isSigned = false) =>
        codec.Encode(0, new { type, autopilot = 3, baseMode = 0x89, customMode, systemStatus = 4, mavlinkVersion = 3 }, system, version, isSigned);

    private DriverBench Guided(int type, string settings = "") =>
        new DriverBench(TestGrammars.Vehicle, $"robot-protocol=mavlink {settings}".Trim()) { EachSecond = Heartbeat(type, type == Rover ? RoverGuided : CopterGuided) }.Wait(100);

    private (int AtMs, JsonNode Message)[] Messages(DriverBench bench)
    {
        JsonNode[] messages = codec.Decode(bench.Written.SelectMany(write => write.Bytes));
        Assert.Equal(bench.Written.Count, messages.Length);
        return [.. bench.Written.Select(write => write.AtMs).Zip(messages)];
    }

    private (int AtMs, JsonNode Message)[] Targets(DriverBench bench) => Array.FindAll(Messages(bench), sent => sent.Message.Text("name") == Target);
}
