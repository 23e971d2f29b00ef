namespace Hawkline.Estimation;

/// <summary>How a likelihood fit works out its standard errors.</summary>
public enum StandardErrors
{
    /// <summary>From the observed information. They hold if the model is right.</summary>
    Observed,

    /// <summary>From the spread of the score over batches of time. They also hold if the model is only an approximation.</summary>
    Sandwich,

    /// <summary>Leave them out.</summary>
    None,

    /// <summary>The sandwich's if the residuals reject the model, and otherwise those of the observed information.</summary>
    Automatic,
}
