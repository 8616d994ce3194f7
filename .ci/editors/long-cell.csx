// A cell that lasts long enough to show its progress.
Simulate.Sweep(new Link(QamCode.Uncoded(2, 4), new RayleighChannel(2)), Snr.List(10),
    new SimulationOptions { Frames = 1_000_000_000_000, TimeLimit = TimeSpan.FromSeconds(4), Threads = 1 }, new BabaiDecoder())
