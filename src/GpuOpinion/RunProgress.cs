namespace GpuOpinion;

/// <summary>
/// How far a job has come. It is reported several times a second, on the thread that started the job.
/// </summary>
/// <param name="Stage">What is being computed.</param>
/// <param name="Fraction">
/// The part of the whole job that is done, from 0 to 1, counting what a resumed job found done.
/// </param>
public sealed record RunProgress(string Stage, double Fraction);
