using System;

namespace EarRecognizer.Core
{
    /// <summary>Follows the cheapest paths through a model's <see cref="WordGraph"/>, and finds where utterances begin and end.</summary>
    /// <remarks>
    /// Each node holds the cheapest path that has reached it. On each step a path may enter the HMM of an arc, move on in
    /// that, arrive in a node, wait there, or pass an arc that has no HMM. A cost is −log2 of a probability. Costs are held
    /// within ±<see cref="UnreachedQ8"/>, and a step adds under 2^21, so nothing overflows.
    /// </remarks>
    internal sealed class Search
    {
        public const int UnreachedQ8 = 1 << 29;

        /// <summary>A cost beyond this is a path that was never entered.</summary>
        public const int ReachedQ8 = UnreachedQ8 / 2;

        /// <summary>No word lasts longer, so an arc with trails, which take time, is emptied when no path has entered it for so long.</summary>
        private const int LongestWordSteps = 70;

        private readonly Model _model;
        private readonly WordGraph _graph;
        private readonly OutputCosts _outputs;
        private readonly Chain[] _chains;
        private readonly Arc[] _directArcs;
        private readonly int[] _nodesQ8;
        private readonly Trail[]? _trails;

        /// <summary>The recent evidence for speech, from 0 to the model's limit. Speech begins at the limit, and pauses at 0.</summary>
        private int _speechQ8;
        private int _quietSteps;
        private bool _isOpen;
        private bool _hasEnded = true;

        public Search(Model model, IMatrixFactory matrices)
        {
            _model = model;
            _graph = model.Graph;
            _outputs = new OutputCosts(model, matrices);
            int chains = 0, direct = 0;
            foreach (Arc arc in _graph.Arcs)
            {
                chains += arc.Hmm == Arc.None ? 0 : 1;
            }

            _chains = new Chain[chains];
            _directArcs = new Arc[_graph.Arcs.Length - chains];
            for (int index = 0; index < _graph.Arcs.Length; index++)
            {
                Arc arc = _graph.Arcs[index];
                if (arc.Hmm == Arc.None)
                {
                    _directArcs[direct++] = arc;
                }
                else
                {
                    _chains[index - direct] = new Chain(arc, model.Hmms, _graph.TrailLength);
                }
            }

            _nodesQ8 = new int[_graph.SkipsQ8.Length];
            _trails = _graph.TrailLength == 0 ? null : NewTrails(_nodesQ8.Length, _graph.TrailLength);
        }

        public static Trail[] NewTrails(int count, int length)
        {
            var trails = new Trail[count];
            for (int i = 0; i < count; i++)
            {
                trails[i] = new Trail(length);
            }

            return trails;
        }

        /// <param name="report">The costs, and the rest of a <see cref="Report"/> if it has room.</param>
        public void Step(byte[] codes, bool isFirst, int[] report)
        {
            bool isFull = report.Length > _model.HmmCount;
            if (isFirst || _hasEnded)
            {
                Forget();
            }

            if (!_isOpen)
            {
                Begin(isFull ? report[_model.HmmCount + Report.AtMode] : 0);
            }

            _outputs.Look(codes);
            bool isSpeech = HearsSpeech();
            int states = AdvanceChains(isSpeech);
            if (isSpeech)
            {
                Wait();
            }

            foreach (Chain chain in _chains)
            {
                if (chain.StepsLeft != 0)
                {
                    Arrive(chain.Arc, chain.EndQ8, chain.Trails?[chain.Trails.Length - 1]);
                }
            }

            PassDirectArcs();
            int waitedHops = FollowUtterance(isSpeech);
            ReportCosts(report);
            if (isFull)
            {
                ReportPath(report, waitedHops, states);
            }
        }

        private void Forget()
        {
            foreach (Chain chain in _chains)
            {
                chain.StepsLeft = 0;
            }

            _speechQ8 = _quietSteps = 0;
            _isOpen = _hasEnded = false;
        }

        /// <summary>Until an utterance opens, every step is a new beginning.</summary>
        private void Begin(int mode)
        {
            int[] nodesQ8 = _nodesQ8;
            for (int node = nodesQ8.Length; node-- != 0;)
            {
                nodesQ8[node] = UnreachedQ8;
            }

            int start = _graph.ModeStarts[mode >= 0 && mode < _graph.ModeStarts.Length ? mode : 0];
            nodesQ8[_graph.Root] = nodesQ8[start] = 0;
            _trails?[_graph.Root].Clear();
            _trails?[start].Clear();
            PassDirectArcs();
        }

        private bool HearsSpeech()
        {
            int limitQ8 = _model.Hmms.SpeechEvidenceQ8, speechQ8 = _speechQ8 - _outputs.RowsQ8[_outputs.RowsQ8.Length - 1];
            _speechQ8 = speechQ8 < 0 ? 0 : speechQ8 < limitQ8 ? speechQ8 : limitQ8;
            return speechQ8 >= limitQ8 || (speechQ8 > 0 && _isOpen && _quietSteps == 0);
        }

        /// <summary>Returns how many states with trails that moved on.</summary>
        private int AdvanceChains(bool isSpeech)
        {
            int[] rowsQ8 = _outputs.RowsQ8, backgroundsQ8 = _outputs.BackgroundsQ8;
            int states = 0;
            foreach (Chain chain in _chains)
            {
                Arc arc = chain.Arc;
                Trail? entry = _trails?[arc.From];
                int entryQ8 = entry != null && entry.LeadQ8 < _graph.LeastLeadQ8 ? UnreachedQ8 : _nodesQ8[arc.From];
                if (entryQ8 != UnreachedQ8)
                {
                    if (chain.StepsLeft == 0)
                    {
                        chain.Clear();
                    }

                    chain.StepsLeft = LongestWordSteps;
                }
                else if (chain.StepsLeft == 0 || (entry != null && --chain.StepsLeft == 0))
                {
                    continue;
                }

                if (entry != null)
                {
                    entry.EnteredQ8 = entryQ8;
                    states += chain.Trails!.Length;
                }

                chain.Advance(entryQ8, entry, rowsQ8, backgroundsQ8[chain.Background], isSpeech || arc.GainsInQuiet ? -UnreachedQ8 : 0);
            }

            return states;
        }

        /// <summary>A path pays for the speech that it leaves out, and nothing for a pause.</summary>
        private void Wait()
        {
            int[] nodesQ8 = _nodesQ8, skipsQ8 = _graph.SkipsQ8;
            for (int node = nodesQ8.Length; node-- != 0;)
            {
                int costQ8 = nodesQ8[node] + skipsQ8[node];
                nodesQ8[node] = costQ8 > ReachedQ8 ? UnreachedQ8 : costQ8;
            }
        }

        private void PassDirectArcs()
        {
            foreach (Arc arc in _directArcs)
            {
                Arrive(arc, _nodesQ8[arc.From], _trails?[arc.From]);
            }
        }

        /// <summary>The cheaper path stays in the node. If the other would have meant something else, it remembers how near that came.</summary>
        private void Arrive(Arc arc, int costQ8, Trail? trail)
        {
            int arrivedQ8 = costQ8 + arc.CostQ8, heldQ8 = _nodesQ8[arc.To];
            if (arrivedQ8 > ReachedQ8)
            {
                return;
            }

            if (arrivedQ8 < heldQ8)
            {
                _nodesQ8[arc.To] = arrivedQ8 < -ReachedQ8 ? -ReachedQ8 : arrivedQ8;
            }

            if (trail == null)
            {
                return;
            }

            Trail held = _trails![arc.To];
            bool areRivals = heldQ8 != UnreachedQ8 && held.Value != trail.ValueAfter(arc);
            if (arrivedQ8 < heldQ8)
            {
                held.CopyFrom(trail);
                held.Pass(arc, costQ8);
            }

            if (areRivals)
            {
                held.Doubt((arrivedQ8 < heldQ8 ? heldQ8 - arrivedQ8 : arrivedQ8 - heldQ8) - _graph.RivalMarginQ8);
            }
        }

        /// <summary>Returns how long it has waited beyond the model's pause.</summary>
        private int FollowUtterance(bool isSpeech)
        {
            if (isSpeech || (!_isOpen && HearsSpottedWord()))
            {
                _speechQ8 = _isOpen ? _speechQ8 : _model.Hmms.SpeechEvidenceQ8;
                _isOpen = true;
                _quietSteps = 0;
            }
            else if (_isOpen && ++_quietSteps >= _model.Timing.PauseSteps)
            {
                int waitedHops = (_quietSteps - _model.Timing.PauseSteps) * _model.Timing.HopsPerStep;
                _hasEnded = waitedHops >= _graph.WaitHops[Report.Cheapest(_nodesQ8, _nodesQ8.Length, Model.NoWord)];
                _isOpen = !_hasEnded;
                return waitedHops;
            }

            return 0;
        }

        /// <summary>Such a word opens an utterance even where the noise hides that there is speech.</summary>
        private bool HearsSpottedWord()
        {
            foreach (int word in _model.SpottedWords)
            {
                if (_nodesQ8[word] < 0)
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>A command's cost is counted from the best that can be said without one, such as the wake word alone.</summary>
        private void ReportCosts(int[] costsQ8)
        {
            Array.Copy(_nodesQ8, costsQ8, _model.HmmCount);
            if (_model.Version == 1)
            {
                return;
            }

            int words = _model.WordCount, otherQ8 = _nodesQ8[words];
            for (int word = 0; otherQ8 < 0 && word < words; word++)
            {
                costsQ8[word] -= costsQ8[word] == UnreachedQ8 || _model.IsSpotted(word) ? 0 : otherQ8;
            }

            costsQ8[words] = 0;
            costsQ8[words + 1] = !_isOpen ? 0 : costsQ8[words + 1] > 0 ? costsQ8[words + 1] : 1;
        }

        private void ReportPath(int[] report, int waitedHops, int states)
        {
            int at = _model.HmmCount, best = Report.BestWord(report, _model);
            Trail? trail = report[best] == UnreachedQ8 ? null : _trails?[best];
            report[at + Report.AtWaitedHops] = waitedHops;
            report[at + Report.AtStates] = states;
            report[at + Report.AtHesitates] = _nodesQ8[_model.WordCount] < 0 ? 1 : 0;
            report[at + Report.AtLeadQ8] = trail == null ? Trail.SureQ8 : trail.LeadQ8;
            report[at + Report.AtAmount] = trail == null ? Decision.NoAmount : trail.Amount;
            report[at + Report.AtLabelCount] = trail == null ? 0 : trail.Count;
            if (trail != null)
            {
                Array.Copy(trail.Labels, 0, report, at + Report.AtLabels, trail.Count);
            }
        }
    }
}
