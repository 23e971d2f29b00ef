using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>A function of time: the sum over a channel's earlier events of weight × density(lag − delay).</summary>
internal sealed record Feature(int Channel, Kernel Shape, double Delay = 0);
