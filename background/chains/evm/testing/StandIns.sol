// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// The one function of Multicall3 that the wallet uses.
contract Aggregator {
    struct Request {
        address target;
        bool mayFail;
        bytes input;
    }

    struct Outcome {
        bool succeeded;
        bytes output;
    }

    function aggregate3(Request[] calldata requests) external payable returns (Outcome[] memory outcomes) {
        outcomes = new Outcome[](requests.length);
        for (uint256 i = 0; i < requests.length; i++) {
            (bool succeeded, bytes memory output) = requests[i].target.call(requests[i].input);
            require(succeeded || requests[i].mayFail);
            outcomes[i] = Outcome(succeeded, output);
        }
    }
}

/// The OP stack's GasPriceOracle as it was before it had an operator fee. The prices are made up.
contract EarlyGasPriceOracle {
    function getL1Fee(bytes calldata unsigned) external pure returns (uint256) {
        return (unsigned.length + 68) * 1e12;
    }
}

contract GasPriceOracle is EarlyGasPriceOracle {
    function getOperatorFee(uint256 gas) external pure returns (uint256) {
        return gas * 700 + 5000;
    }
}
