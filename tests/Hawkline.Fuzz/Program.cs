using System.Globalization;
using Hawkline.Fuzz;

if (args is ["--child", string name, string time, string start, string work])
{
    var loop = new FuzzLoop(Target.Named(name)!, int.Parse(start, CultureInfo.InvariantCulture), work);
    return loop.Run(TimeSpan.FromMinutes(double.Parse(time, CultureInfo.InvariantCulture)));
}

if (
    args.Length is < 3 or > 4
    || Target.Named(args[0]) is null
    || !double.TryParse(args[1], CultureInfo.InvariantCulture, out _)
    || !int.TryParse(args.ElementAtOrDefault(3) ?? "1", CultureInfo.InvariantCulture, out _)
)
{
    Console.Error.WriteLine($"Usage: Hawkline.Fuzz {string.Join('|', Target.All.Select(target => target.Name))} MINUTES FOLDER [SEED]");
    return 2;
}

return Supervisor.Run(args[0], args[1], args.ElementAtOrDefault(3) ?? "1", Directory.CreateDirectory(args[2]).FullName);
