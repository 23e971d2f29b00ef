// Runs the job that the first argument names.
using Hawkline.Bench;

IJob[] jobs =
[
    .. typeof(IJob)
        .Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IJob)))
        .Select(type => (IJob)Activator.CreateInstance(type)!),
];
if (Array.Find(jobs, each => each.Name == args.FirstOrDefault()) is not { } job)
{
    Console.Error.WriteLine($"Usage: Hawkline.Bench JOB ARGUMENTS. Jobs: {string.Join(", ", jobs.Select(each => each.Name))}.");
    return 2;
}

return job.Run(args[1..]);
